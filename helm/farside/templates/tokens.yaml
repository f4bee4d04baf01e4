{{- if not (or .Values.auth.anonymous .Values.auth.existingSecret) }}
{{- $installed := (lookup "v1" "Secret" .Release.Namespace (include "farside.tokenSecret" .)).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "farside.metadata" (list . "tokens") | nindent 2 }}
data:
  {{- range list "read" "write" "admin" }}
  {{ . }}: {{ get $installed . | default (randAlphaNum 43 | b64enc) | quote }}
  {{- end }}
{{- end }}
