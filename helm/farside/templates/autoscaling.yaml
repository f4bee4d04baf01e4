{{- $v := .Values }}
{{- $kafka := $v.kafka }}
{{- $name := include "farside.name" . }}
{{- $secured := or $kafka.tls.enabled $kafka.sasl.mechanism }}
{{- $topics := dict "iterate" "farside.frames" "optimize" "farside.snapshots" "report" "farside.results" }}

{{- range $component, $workload := include "farside.workloads" . | fromYaml }}
{{- if $workload.maxReplicas }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "farside.metadata" (list $ $component) | nindent 2 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: StatefulSet, name: {{ $name }}-{{ $component }}}
  minReplicaCount: {{ $workload.replicas }}
  maxReplicaCount: {{ $workload.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: {stabilizationWindowSeconds: {{ $v.autoscaling.scaleDownSeconds }}}
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: {{ quote $kafka.bootstrapServers }}
        consumerGroup: farside-{{ $component }}
        topic: {{ get $topics $component }}
        lagThreshold: {{ int $v.autoscaling.lagThreshold | quote }}
        offsetResetPolicy: earliest
        # Kafka 4 serves clients from 2.1 on, and KEDA's default is 1.0.0.
        version: 2.8.0
      {{- if $secured }}
      authenticationRef: {name: {{ $name }}-keda}
      {{- end }}
{{- end }}
{{- end }}

{{- if and $secured (or $v.iterate.maxReplicas $v.optimize.maxReplicas $v.report.maxReplicas) }}
{{- $settings := dict "tls" ($kafka.tls.enabled | ternary "enable" "disable") }}
{{- with $kafka.sasl.mechanism }}
{{- $_ := set $settings "sasl" (get (dict "PLAIN" "plaintext" "SCRAM-SHA-256" "scram_sha256" "SCRAM-SHA-512" "scram_sha512") .) }}
{{- $_ = set $settings "username" $kafka.sasl.username }}
{{- end }}
---
# Nothing here is secret, but a TriggerAuthentication cannot hold values itself.
apiVersion: v1
kind: Secret
metadata:
  {{- include "farside.metadata" (list . "keda") | nindent 2 }}
stringData: {{ toJson $settings }}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "farside.metadata" (list . "keda") | nindent 2 }}
spec:
  secretTargetRef:
    {{- range $parameter, $_ := $settings }}
    - {parameter: {{ $parameter }}, name: {{ $name }}-keda, key: {{ $parameter }}}
    {{- end }}
    {{- with $kafka.sasl.existingSecret }}
    - {parameter: password, name: {{ quote . }}, key: {{ quote $kafka.sasl.passwordKey }}}
    {{- end }}
    {{- with $kafka.tls.caSecret }}
    - {parameter: ca, name: {{ quote . }}, key: {{ quote $kafka.tls.caKey }}}
    {{- end }}
    {{- with $kafka.tls.clientSecret }}
    - {parameter: cert, name: {{ quote . }}, key: {{ quote $kafka.tls.clientCertificateKey }}}
    - {parameter: key, name: {{ quote . }}, key: {{ quote $kafka.tls.clientPrivateKeyKey }}}
    {{- end }}
{{- end }}
