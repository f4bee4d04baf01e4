{{/* Always holds "farside", by which an alert finds its targets, and is short enough for a pod's labels. */}}
{{- define "farside.name" -}}
{{- $release := .Release.Name | replace "." "-" | trunc 34 | trimAll "-" -}}
{{- contains "farside" $release | ternary $release (printf "%s-farside" $release) -}}
{{- end }}

{{- define "farside.selector" -}}
app.kubernetes.io/name: farside
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "farside.labels" -}}
{{ include "farside.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service | quote }}
{{- end }}

{{/* The name, namespace and labels of an object. Takes the root, a suffix for the name, and perhaps more labels. */}}
{{- define "farside.metadata" -}}
{{- $root := first . -}}
name: {{ list (include "farside.name" $root) (index . 1) | compact | join "-" | quote }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- merge (include "farside.labels" $root | fromYaml) (slice . 2 | first | default dict) | toYaml | nindent 2 }}
{{- end }}

{{- define "farside.tokenSecret" -}}
{{ .Values.auth.existingSecret | default (printf "%s-tokens" (include "farside.name" .)) }}
{{- end }}

{{- define "farside.scheme" -}}
{{ empty .Values.tls.existingSecret | ternary "http" "https" }}
{{- end }}
