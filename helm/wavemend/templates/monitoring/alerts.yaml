{{- if .Values.monitoring.alerts }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "wavemend.monitoringMetadata" . | nindent 2 }}
spec:
  {{- $job := printf `{job="%s"` (include "wavemend.job" .) }}
  {{- $canary := printf `{namespace="%s", cronjob="%s-canary"` .Release.Namespace (include "wavemend.name" .) }}
  {{- .Files.Get "files/alerts.yaml" | replace `{job="wavemend"` $job | replace `{cronjob="wavemend-canary"` $canary | nindent 2 }}
{{- end }}
