{{- define "wavemend.kedaSecrets" -}}
{{- with .Values.kafka.tls.caSecret }}
- {parameter: ca, name: {{ quote . }}, key: ca.crt}
{{- end }}
{{- with .Values.kafka.tls.clientSecret }}
- {parameter: cert, name: {{ quote . }}, key: user.crt}
- {parameter: key, name: {{ quote . }}, key: user.key}
{{- end }}
{{- if .Values.kafka.sasl.mechanism }}
- {parameter: username, name: {{ include "wavemend.name" . }}-kafka-user, key: username}
- {parameter: password, name: {{ quote .Values.kafka.sasl.passwordSecret }}, key: password}
{{- end }}
{{- end }}

{{- $scaling := or .Values.ingest.autoscaling.enabled .Values.trainer.autoscaling.enabled .Values.evaluator.autoscaling.enabled }}
{{- if and $scaling (include "wavemend.kedaSecrets" .) }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  secretTargetRef:
    {{- include "wavemend.kedaSecrets" . | trim | nindent 4 }}
{{- if .Values.kafka.sasl.mechanism }}
---
{{- /* KEDA wants the user's name in a Secret, and Strimzi's does not hold it. */}}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "wavemend.name" . }}-kafka-user
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "wavemend.labels" . | nindent 4 }}
stringData:
  username: {{ quote .Values.kafka.sasl.username }}
{{- end }}
{{- end }}
