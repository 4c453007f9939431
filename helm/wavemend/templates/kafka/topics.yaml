{{- if .Values.strimzi.cluster }}
{{- range list "segments" "candidates" "training-requests" "models" "results" "dead-letters" }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: {{ $.Values.kafka.topicPrefix }}.{{ . }}
  namespace: {{ $.Values.strimzi.namespace | default $.Release.Namespace | quote }}
  labels:
    {{- include "wavemend.labels" $ | nindent 4 }}
    strimzi.io/cluster: {{ quote $.Values.strimzi.cluster }}
  annotations:
    {{- /* Deleting a KafkaTopic deletes its messages. */}}
    helm.sh/resource-policy: keep
spec:
  partitions: {{ $.Values.kafka.partitions }}
  replicas: {{ $.Values.strimzi.replicas }}
  config:
    retention.ms: {{ int64 $.Values.strimzi.retentionMs }}
    min.insync.replicas: {{ min 2 $.Values.strimzi.replicas }}
{{- end }}
{{- end }}
