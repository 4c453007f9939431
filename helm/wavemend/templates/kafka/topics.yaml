{{- if .Values.strimzi.cluster }}
{{- /* Strimzi serves v1 from 0.49 on. A KafkaTopic has the same fields in both versions. */}}
{{- $served := .Capabilities.APIVersions }}
{{- $older := and ($served.Has "kafka.strimzi.io/v1beta2") (not ($served.Has "kafka.strimzi.io/v1")) }}
{{- range list "segments" "candidates" "training-requests" "models" "results" "dead-letters" }}
---
apiVersion: kafka.strimzi.io/{{ $older | ternary "v1beta2" "v1" }}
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
