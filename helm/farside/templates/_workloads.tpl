{{/*
The StatefulSets of the chosen mode, by component. Each has its values, its image, and what it does:
api (has a Service), ingests, stores (has the database), and mqtt (connects to that broker).
*/}}
{{- define "farside.workloads" -}}
{{- $v := .Values -}}
{{- $mqtt := not (empty $v.mqtt.url) -}}
{{- $all := dict -}}
{{- if eq $v.mode "all-in-one" -}}
  {{- $_ := set $all "up" (merge (dict "image" "up" "replicas" 1 "api" true "ingests" true "stores" true "mqtt" $mqtt) $v.allInOne) -}}
{{- else -}}
  {{- $_ := set $all "ingest" (merge (dict "image" "ingest" "api" true "ingests" true "mqtt" $mqtt) $v.ingest) -}}
  {{- $_ = set $all "iterate" (merge (dict "image" "iterate") $v.iterate) -}}
  {{- $_ = set $all "optimize" (merge (dict "image" "optimize") $v.optimize) -}}
  {{- $_ = set $all "report" (merge (dict "image" "report" "api" true "stores" true "mqtt" $mqtt) $v.report) -}}
{{- end -}}
{{- toYaml $all -}}
{{- end }}

{{/* The Secrets that a workload mounts, each at /etc/farside/NAME. Takes the root and the workload. */}}
{{- define "farside.secretVolumes" -}}
{{- $v := (first .).Values -}}
{{- $workload := last . -}}
{{- with $v.tls.existingSecret }}
tls:
  secretName: {{ quote . }}
  items: [{key: tls.crt, path: tls.crt}, {key: tls.key, path: tls.key}]
{{- end }}
{{- range $name, $source := dict "kafka" $v.kafka.tls "database" (and $workload.stores $v.database) "mqtt" (and $workload.mqtt $v.mqtt) }}
{{- if and $source $source.caSecret }}
{{ $name }}:
  secretName: {{ quote $source.caSecret }}
  items: [{key: {{ quote $source.caKey }}, path: ca.crt}]
{{- end }}
{{- end }}
{{- end }}
