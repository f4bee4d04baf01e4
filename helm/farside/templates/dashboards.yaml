{{- if .Values.dashboards.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "farside.metadata" (list . "dashboards" .Values.dashboards.labels) | nindent 2 }}
data:
  {{- /* Grafana's sidecar puts every chart's files in one folder. */}}
  {{- range $path, $_ := .Files.Glob "files/dashboards/*.json" }}
  farside-{{ base $path }}: {{ $.Files.Get $path | toJson }}
  {{- end }}
{{- end }}
