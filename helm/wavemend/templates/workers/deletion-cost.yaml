{{- if include "wavemend.anyStopsIdleFirst" . }}
{{- /* A Role cannot name pods that do not exist yet, so this reaches every pod of the namespace. */}}
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
rules:
  - {apiGroups: [""], resources: [pods], verbs: [patch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "wavemend.metadata" . | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ include "wavemend.name" . }}}
subjects:
  - {kind: ServiceAccount, name: {{ include "wavemend.name" . }}, namespace: {{ .Release.Namespace | quote }}}
{{- end }}
