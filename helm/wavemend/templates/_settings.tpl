{{/* A component's settings file. The paths are those of "wavemend.mounts". */}}
{{- define "wavemend.settings" -}}
{{- $kafka := .Values.kafka }}
{{- $settings := dict
  "brokers" (required "Set kafka.brokers to Kafka's bootstrap servers." $kafka.brokers)
  "topic_prefix" $kafka.topicPrefix
  "partitions" $kafka.partitions
  "kafka" (merge (deepCopy $kafka.properties) (include "wavemend.kafkaLogin" $kafka | fromYaml)) }}
{{- if $kafka.sasl.mechanism }}
  {{- $_ := set $settings "kafka_secret_files" (dict "sasl.password" "/run/wavemend/kafka-password/password") }}
{{- end }}
{{- if .Values.strimzi.cluster }}
  {{- /* A worker may create a topic before the Topic Operator does, and must then make it the same. */}}
  {{- $_ := set $settings "replication_factor" .Values.strimzi.replicas }}
  {{- $_ := set $settings "topic_config" (dict "retention.ms" (int64 .Values.strimzi.retentionMs | toString)) }}
{{- end }}
{{- if ne .component "canary" }}
  {{- $_ := merge $settings (include "wavemend.store" .Values.store | fromYaml) }}
  {{- $_ := set $settings "models" .own.models }}
  {{- $_ := set $settings "listen" (printf "%s:%d" .own.address (int .own.port)) }}
  {{- $_ := set $settings "stop_grace_s" (include "wavemend.stopGrace" . | int) }}
  {{- $_ := set $settings "device" (.own.gpu | default false | ternary "cuda" "cpu") }}
{{- end }}
{{- mergeOverwrite $settings .own.settings | toPrettyJson }}
{{- end }}

{{- define "wavemend.kafkaLogin" -}}
{{- if and (or .tls.caSecret .tls.clientSecret) (not .tls.enabled) }}
  {{- fail "kafka.tls names a Secret, but TLS is off. Set kafka.tls.enabled to true." }}
{{- end }}
security.protocol: {{ if .sasl.mechanism }}sasl_{{ end }}{{ .tls.enabled | ternary "ssl" "plaintext" }}
{{- if .tls.caSecret }}
ssl.ca.location: /run/wavemend/kafka-ca/ca.crt
{{- end }}
{{- if .tls.clientSecret }}
ssl.certificate.location: /run/wavemend/kafka-client/user.crt
ssl.key.location: /run/wavemend/kafka-client/user.key
{{- end }}
{{- if .sasl.mechanism }}
{{- $_ := required "SASL needs kafka.sasl.passwordSecret." .sasl.passwordSecret }}
sasl.mechanism: {{ .sasl.mechanism }}
sasl.username: {{ required "SASL needs kafka.sasl.username." .sasl.username | quote }}
{{- end }}
{{- end }}

{{- define "wavemend.store" -}}
{{- if eq (empty .claim) (empty .s3.url) }}
  {{- fail "Set either store.claim or store.s3.url: the workers share one store." }}
{{- end }}
store: {{ .s3.url | default "/var/lib/wavemend" | quote }}
{{- if .s3.url }}
s3:
  region: {{ .s3.region | quote }}
  {{- with .s3.endpoint }}
  endpoint: {{ quote . }}
  {{- end }}
  {{- if .s3.keySecret }}
  access_key_file: /run/wavemend/s3/access-key
  secret_key_file: /run/wavemend/s3/secret-key
  {{- end }}
{{- end }}
{{- end }}

{{- define "wavemend.configMap" -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
data:
  settings.json: |
    {{- include "wavemend.settings" . | nindent 4 }}
{{- end }}
