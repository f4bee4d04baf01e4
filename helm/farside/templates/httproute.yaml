{{- with .Values.httpRoute }}
{{- if .enabled }}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "farside.metadata" (list $ "") | nindent 2 }}
spec:
  parentRefs: {{ toJson .parentRefs }}
  {{- with .hostnames }}
  hostnames: {{ toJson . }}
  {{- end }}
  rules:
    {{- range include "farside.routes" $ | fromYamlArray }}
    - matches:
        - path: {type: {{ empty .regex | ternary "PathPrefix" "RegularExpression" }}, value: {{ quote .path }}}
      backendRefs:
        - {name: {{ include "farside.name" $ }}-{{ .component }}, port: 8080}
      # An event stream has no end, and an upload can be slow.
      timeouts: {request: 0s}
    {{- end }}
{{- end }}
{{- end }}
