apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "farside.metadata" (list . "") | nindent 2 }}
automountServiceAccountToken: false
