{{- if .Values.disruptionBudget.enabled }}
{{- range $component, $_ := include "farside.workloads" . | fromYaml }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "farside.metadata" (list $ $component) | nindent 2 }}
spec:
  maxUnavailable: 1
  # No pod is ready while Kafka is away, and that must not block a drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "farside.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $component }}
{{- end }}
{{- end }}
