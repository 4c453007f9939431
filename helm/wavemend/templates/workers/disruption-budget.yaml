{{- define "wavemend.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  {{- /* While Kafka is down no worker is ready, and that must not block a node's drain. */}}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "wavemend.selector" . | nindent 6 }}
{{- end }}
{{- include "wavemend.forEachWorker" (list . "wavemend.disruptionBudget") }}
