# Names every pod, ready or not, for the StatefulSets and for Prometheus.
apiVersion: v1
kind: Service
metadata:
  {{- include "farside.metadata" (list . "pods" (dict "app.kubernetes.io/component" "pods")) | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "farside.selector" . | nindent 4 }}
  ports:
    - {name: {{ include "farside.scheme" . }}, port: 8080, targetPort: http}
{{- range $component, $workload := include "farside.workloads" . | fromYaml }}
{{- if $workload.api }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "farside.metadata" (list $ $component (dict "app.kubernetes.io/component" $component)) | nindent 2 }}
spec:
  selector:
    {{- include "farside.selector" $ | nindent 4 }}
    app.kubernetes.io/component: {{ $component }}
  ports:
    # Traefik speaks TLS to a port that is named https.
    - {name: {{ include "farside.scheme" $ }}, port: 8080, targetPort: http}
{{- end }}
{{- end }}
