{{- define "wavemend.canary" -}}
apiVersion: batch/v1
kind: CronJob
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  schedule: {{ quote .own.schedule }}
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 0
      {{- /* Two more minutes to pull the image and make the data. */}}
      activeDeadlineSeconds: {{ add .own.timeoutSeconds 120 }}
      template:
        metadata:
          labels:
            {{- merge (include "wavemend.labels" . | fromYaml) .own.podLabels | toYaml | nindent 12 }}
        spec:
          {{- include "wavemend.pod" . | nindent 10 }}
          restartPolicy: Never
          containers:
            - args: [canary, --timeout, {{ int .own.timeoutSeconds | quote }}]
              {{- include "wavemend.container" . | nindent 14 }}
{{- end }}

{{- if .Values.canary.enabled }}
{{ include "wavemend.for" (list . "canary" "wavemend.configMap") }}
---
{{ include "wavemend.for" (list . "canary" "wavemend.canary") }}
{{- end }}
