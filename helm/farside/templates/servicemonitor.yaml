{{- with .Values.serviceMonitor }}
{{- if .enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "farside.metadata" (list $ "" .labels) | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "farside.selector" $ | nindent 6 }}
      app.kubernetes.io/component: pods
  endpoints:
    - port: {{ include "farside.scheme" $ }}
      scheme: {{ include "farside.scheme" $ }}
      path: /q/metrics
      interval: {{ quote .interval }}
      # The operator's own `service` label would otherwise displace Farside's, which the alerts group by.
      honorLabels: true
      {{- with .tlsConfig }}
      tlsConfig: {{ toJson . }}
      {{- end }}
      {{- if not $.Values.auth.anonymous }}
      authorization:
        credentials: {name: {{ include "farside.tokenSecret" $ | quote }}, key: {{ quote .tokenKey }}}
      {{- end }}
{{- end }}
{{- end }}
