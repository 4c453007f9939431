{{- if .Values.monitoring.dashboard }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "wavemend.monitoringMetadata" . | nindent 2 }}
    grafana_dashboard: "1"
data:
  wavemend.json: |
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
