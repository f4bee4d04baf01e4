{{/*
Which Service gets which paths. Ingest and report share /v1/streams/NAME, so prefixes cannot tell them apart.
Controllers differ in how they anchor and rank expressions. So each one is right with or without anchors, and the
catch-all is both the last and the shortest. A path must start with a slash, so "/?^" is how one anchors itself.
*/}}
{{- define "farside.routes" -}}
{{- if eq .Values.mode "all-in-one" }}
- {component: up, path: /}
{{- else }}
- {component: ingest, regex: true, path: "/v1/streams(/[^/]*(/(frames|sensors).*)?/?)?$"}
- {component: ingest, regex: true, path: "/v1/dead-letters.*"}
- {component: ingest, regex: true, path: "/api/v[23]/write.*"}
- {component: ingest, regex: true, path: "/?^/(ping|health|write|query)/?$"}
- {component: report, regex: true, path: "/.*"}
{{- end }}
{{- end }}
