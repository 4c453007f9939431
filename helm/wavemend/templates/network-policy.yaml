{{- if .Values.networkPolicy.enabled }}
{{- $servers := splitList "," .Values.kafka.brokers }}
{{- $podPorts := .Values.networkPolicy.podPorts | default list }}
{{- $storeNamespace := "" }}
{{- if .Values.store.s3.url }}
  {{- $url := .Values.store.s3.endpoint | default "https://s3" | urlParse }}
  {{- $port := regexFind ":[0-9]+$" $url.host | default (eq $url.scheme "https" | ternary ":443" ":80") }}
  {{- $servers = append $servers $port }}
  {{- /* A policy sees the pod's port, and the pods behind a Service on 80 or 443 seldom listen there. */}}
  {{- if and .Values.store.s3.endpoint (has $port (list ":80" ":443")) (not $podPorts) }}
    {{- if regexMatch "^[a-z][a-z0-9-]*$" $url.hostname }}
      {{- $storeNamespace = .Release.Namespace }}
    {{- else if regexMatch "^[^.]+[.][^.]+[.]svc([.]|$)" $url.hostname }}
      {{- $storeNamespace = index (splitList "." $url.hostname) 1 }}
    {{- end }}
  {{- end }}
{{- end }}
{{- $ports := list }}
{{- range $servers }}
  {{- $ports = append $ports (regexFind "[0-9]+$" .) }}
{{- end }}
{{- if include "wavemend.anyStopsIdleFirst" . }}
  {{- /* The usual ports of the API server. */}}
  {{- $ports = concat $ports (list "443" "6443") }}
{{- end }}
{{- range $podPorts }}
  {{- $ports = append $ports (int . | toString) }}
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
    {{- /* OpenShift's DNS pods listen on 5353. */}}
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}, {port: 5353, protocol: UDP}, {port: 5353, protocol: TCP}]
    - ports:
        {{- range uniq $ports }}
        - port: {{ . }}
        {{- end }}
    {{- with $storeNamespace }}
    - to: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: {{ quote . }}}}}]
      ports: [{protocol: TCP}]
    {{- end }}
    {{- with .Values.networkPolicy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
