{{/* The Secrets that a component reads, by the name of their folder. */}}
{{- define "wavemend.secrets" -}}
{{- $kafka := .Values.kafka }}
{{- with $kafka.tls.caSecret }}
kafka-ca: {{ quote . }}
{{- end }}
{{- with $kafka.tls.clientSecret }}
kafka-client: {{ quote . }}
{{- end }}
{{- with and $kafka.sasl.mechanism $kafka.sasl.passwordSecret }}
kafka-password: {{ quote . }}
{{- end }}
{{- with and (ne .component "canary") .Values.store.s3.url .Values.store.s3.keySecret }}
s3: {{ quote . }}
{{- end }}
{{- end }}

{{/* What the pods of the workers and of the canary share, but for their container. */}}
{{- define "wavemend.pod" -}}
serviceAccountName: {{ include "wavemend.name" . }}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- with .Values.imagePullSecrets }}
imagePullSecrets:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- range $name, $value := pick .own "nodeSelector" "tolerations" "affinity" "priorityClassName" "runtimeClassName" }}
{{- if $value }}
{{ toYaml (dict $name $value) }}
{{- end }}
{{- end }}
volumes:
  - name: settings
    configMap: {name: {{ include "wavemend.name" . }}-{{ .component }}}
  - name: scratch
    emptyDir: {sizeLimit: {{ .own.scratchSize }}}
  {{- with and (ne .component "canary") .Values.store.claim }}
  - name: store
    persistentVolumeClaim: {claimName: {{ quote . }}}
  {{- end }}
  {{- range $name, $secret := include "wavemend.secrets" . | fromYaml }}
  - name: {{ $name }}
    secret: {secretName: {{ quote $secret }}}
  {{- end }}
  {{- if include "wavemend.stopsIdleFirst" . }}
  - name: kubernetes
    projected:
      sources:
        - serviceAccountToken: {path: token}
        - configMap: {name: kube-root-ca.crt, items: [{key: ca.crt, path: ca.crt}]}
  {{- end }}
  {{- with .own.volumes }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}

{{- define "wavemend.container" -}}
name: {{ .component }}
image: {{ printf "%s:%s" .own.image.repository (.own.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .own.image.pullPolicy }}
env:
  {{- /* A variable, not a flag, so that `kubectl exec … -- wavemend jobs list` finds the settings too. */}}
  - {name: WAVEMEND_CONFIG, value: /etc/wavemend/settings.json}
  - {name: HOME, value: /tmp}
  {{- if include "wavemend.stopsIdleFirst" . }}
  - {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
  - {name: WAVEMEND_POD__URL, value: "https://kubernetes.default.svc/api/v1/namespaces/{{ .Release.Namespace }}/pods/$(POD_NAME)"}
  - {name: WAVEMEND_POD__CREDENTIALS, value: /run/wavemend/kubernetes}
  {{- end }}
  {{- with .own.env }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
resources:
  {{- $gpu := .own.gpu | default false | ternary (dict "limits" (dict "nvidia.com/gpu" 1)) dict }}
  {{- merge (deepCopy .own.resources) $gpu | toYaml | nindent 2 }}
terminationMessagePolicy: FallbackToLogsOnError
volumeMounts:
  {{- include "wavemend.mounts" . | nindent 2 }}
{{- end }}

{{- define "wavemend.mounts" -}}
- {name: settings, mountPath: /etc/wavemend, readOnly: true}
- {name: scratch, mountPath: /tmp}
{{- if and (ne .component "canary") .Values.store.claim }}
- {name: store, mountPath: /var/lib/wavemend}
{{- end }}
{{- range $name, $_ := include "wavemend.secrets" . | fromYaml }}
- {name: {{ $name }}, mountPath: /run/wavemend/{{ $name }}, readOnly: true}
{{- end }}
{{- if include "wavemend.stopsIdleFirst" . }}
- {name: kubernetes, mountPath: /run/wavemend/kubernetes, readOnly: true}
{{- end }}
{{- with .own.volumeMounts }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* Not empty if this component's pods tell Kubernetes whether they are busy. */}}
{{- define "wavemend.stopsIdleFirst" -}}
{{- if dig "autoscaling" "stopIdleFirst" false .own }}yes{{ end }}
{{- end }}

{{- define "wavemend.anyStopsIdleFirst" -}}
{{- if or .Values.trainer.autoscaling.stopIdleFirst .Values.evaluator.autoscaling.stopIdleFirst }}yes{{ end }}
{{- end }}

{{/* How long a worker may go on after SIGTERM. */}}
{{- define "wavemend.stopGrace" -}}
{{- dig "autoscaling" "enabled" false .own | ternary (dig "autoscaling" "drainSeconds" 0 .own) 0 | max .own.stopGraceSeconds }}
{{- end }}
