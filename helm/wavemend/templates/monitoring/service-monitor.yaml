{{- if .Values.monitoring.serviceMonitor }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "wavemend.monitoringMetadata" . | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "wavemend.selector" . | nindent 6 }}
  endpoints:
    - port: http
      path: /metrics
      {{- /* The alerts and the dashboard treat the three workers of a release as one job. */}}
      relabelings:
        - {action: replace, targetLabel: job, replacement: {{ include "wavemend.job" . }}}
{{- end }}
