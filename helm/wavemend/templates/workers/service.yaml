{{- define "wavemend.service" -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
spec:
  {{- /* Only Prometheus and KEDA call a worker. Prometheus wants every pod, and the unready ones most. */}}
  clusterIP: None
  publishNotReadyAddresses: true
  ports:
    - {name: http, port: {{ .own.port }}, targetPort: http}
  selector:
    {{- include "wavemend.selector" . | nindent 4 }}
{{- end }}
{{- include "wavemend.forEachWorker" (list . "wavemend.service") }}
