{{- define "wavemend.deployment" -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  {{- if not .own.autoscaling.enabled }}
  replicas: {{ .own.replicas }}
  {{- end }}
  {{- if .own.gpu }}
  {{- /* There may be no spare GPU for a surge pod. */}}
  strategy:
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  {{- end }}
  selector:
    matchLabels:
      {{- include "wavemend.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "wavemend.labels" . | fromYaml) .own.podLabels | toYaml | nindent 8 }}
      annotations:
        {{- /* A worker reads its settings once, so a change must restart it. */}}
        {{- merge (dict "checksum/settings" (include "wavemend.settings" . | sha256sum)) .own.podAnnotations | toYaml | nindent 8 }}
    spec:
      {{- include "wavemend.pod" . | nindent 6 }}
      {{- /* Ten more seconds to hand back its work and commit. */}}
      terminationGracePeriodSeconds: {{ include "wavemend.stopGrace" . | add 10 }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "wavemend.selector" . | nindent 14 }}
      containers:
        - args: [{{ .component }}]
          {{- include "wavemend.container" . | nindent 10 }}
          ports:
            - {name: http, containerPort: {{ .own.port }}}
          {{- /* A job keeps every core busy, so the default timeout of a second is too short. */}}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 20
            timeoutSeconds: 10
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 10
            timeoutSeconds: 10
{{- end }}
{{- include "wavemend.forEachWorker" (list . "wavemend.deployment") }}
