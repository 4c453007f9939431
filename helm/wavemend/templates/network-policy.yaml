{{- if .Values.networkPolicy.enabled }}
{{- $servers := splitList "," .Values.kafka.brokers }}
{{- if .Values.store.s3.url }}
  {{- $url := .Values.store.s3.endpoint | default "https://s3" | urlParse }}
  {{- $servers = append $servers (regexFind ":[0-9]+$" $url.host | default (eq $url.scheme "https" | ternary ":443" ":80")) }}
{{- end }}
{{- $ports := list }}
{{- range $servers }}
  {{- $ports = append $ports (regexFind "[0-9]+$" .) }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "wavemend.selector" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{port: http}]
      {{- with .Values.networkPolicy.scrapers }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
  egress:
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
    - ports:
        {{- range uniq $ports }}
        - port: {{ . }}
        {{- end }}
    {{- with .Values.networkPolicy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
