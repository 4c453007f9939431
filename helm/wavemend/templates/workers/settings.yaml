{{- include "wavemend.forEachWorker" (list . "wavemend.configMap") }}
