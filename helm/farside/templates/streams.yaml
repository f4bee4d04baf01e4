{{- with .Values.streams }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "farside.metadata" (list $ "streams") | nindent 2 }}
data:
  {{- range $name, $definition := . }}
  {{- if kindIs "string" $definition }}
  {{ printf "%s.yaml" $name | quote }}: {{ toJson $definition }}
  {{- else }}
  {{ printf "%s.json" $name | quote }}: {{ toPrettyJson $definition | toJson }}
  {{- end }}
  {{- end }}
{{- end }}
