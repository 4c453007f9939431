{{/* The start of every object's name. It leaves room for a CronJob's suffixes. */}}
{{- define "wavemend.name" -}}
{{- contains "wavemend" .Release.Name | ternary .Release.Name (printf "%s-wavemend" .Release.Name) | trunc 40 | trimSuffix "-" }}
{{- end }}

{{/* The release's `job` label in Prometheus. */}}
{{- define "wavemend.job" -}}
{{ .Release.Namespace }}/{{ include "wavemend.name" . }}
{{- end }}

{{/* Selectors can never change, so these hold no version. */}}
{{- define "wavemend.selector" -}}
app.kubernetes.io/name: wavemend
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- with .component }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{- define "wavemend.labels" -}}
{{ include "wavemend.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* The name and labels of an object of the release, or of one component. */}}
{{- define "wavemend.metadata" -}}
name: {{ list (include "wavemend.name" .) .component | compact | join "-" }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "wavemend.labels" . | nindent 2 }}
{{- end }}

{{/* Renders a template for one component: (list $ component template). It sees .component, and as .own that component's values. */}}
{{- define "wavemend.for" -}}
{{- $root := index . 0 }}
{{- $component := index . 1 }}
{{- $own := mergeOverwrite (deepCopy $root.Values.workers) (deepCopy (get $root.Values $component)) }}
{{- include (index . 2) (dict "Values" $root.Values "Release" $root.Release "Chart" $root.Chart "component" $component "own" $own) }}
{{- end }}

{{/* Renders a template for each worker: (list $ template). */}}
{{- define "wavemend.forEachWorker" -}}
{{- range $worker := list "ingest" "trainer" "evaluator" }}
---
{{ include "wavemend.for" (list (first $) $worker (last $)) }}
{{- end }}
{{- end }}

{{- define "wavemend.monitoringMetadata" -}}
{{ include "wavemend.metadata" . }}
  {{- with .Values.monitoring.labels }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end }}
