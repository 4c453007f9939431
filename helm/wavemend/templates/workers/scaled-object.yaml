{{- define "wavemend.scaledObject" -}}
{{- if .own.autoscaling.enabled }}
{{- $kafka := .Values.kafka }}
{{- $topics := dict "ingest" (list "segments" "candidates") "trainer" (list "training-requests") "evaluator" (list "models") }}
{{- $mechanisms := dict "PLAIN" "plaintext" "SCRAM-SHA-256" "scram_sha256" "SCRAM-SHA-512" "scram_sha512" }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  scaleTargetRef: {name: {{ include "wavemend.name" . }}-{{ .component }}}
  minReplicaCount: {{ .own.autoscaling.minReplicas }}
  maxReplicaCount: {{ .own.autoscaling.maxReplicas }}
  {{- /* A job's need rises and falls with each batch, so scaling in waits until the queue has long been short. */}}
  cooldownPeriod: 900
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: {stabilizationWindowSeconds: 900}
  triggers:
    {{- range get $topics .component }}
    - type: kafka
      metadata:
        bootstrapServers: {{ quote $kafka.brokers }}
        consumerGroup: {{ $kafka.topicPrefix }}.{{ $.component }}
        topic: {{ $kafka.topicPrefix }}.{{ . }}
        lagThreshold: {{ int $.own.autoscaling.lagPerReplica | quote }}
        offsetResetPolicy: earliest
        {{- /* Kafka 4 has dropped the protocol versions of KEDA's default, 1.0.0. */}}
        version: 2.1.0
        tls: {{ $kafka.tls.enabled | ternary "enable" "disable" }}
        {{- /* KEDA before 2.18 refuses `sasl: none`. */}}
        {{- with $kafka.sasl.mechanism }}
        sasl: {{ get $mechanisms . }}
        {{- end }}
      {{- if include "wavemend.kedaSecrets" $ }}
      authenticationRef: {name: {{ include "wavemend.name" $ }}}
      {{- end }}
    {{- end }}
    {{- if ne .component "ingest" }}
    {{- /* Lag wakes the first pod at once, but ends when a message is claimed. Ingest counts the work that waits or runs. */}}
    {{- $port := .Values.ingest.port | default .Values.workers.port }}
    - type: metrics-api
      metadata:
        url: http://{{ include "wavemend.name" . }}-ingest.{{ .Release.Namespace }}.svc:{{ $port }}/work
        valueLocation: {{ .component }}
        targetValue: {{ int .own.autoscaling.lagPerReplica | quote }}
    {{- end }}
{{- end }}
{{- end }}
{{- include "wavemend.forEachWorker" (list . "wavemend.scaledObject") }}
