# Sends every alert by mail, and the critical ones to a chat as well. Put in your own addresses.
global:
  smtp_smarthost: mail.example.org:587
  smtp_from: farside@example.org
  # smtp_auth_username: farside
  # smtp_auth_password_file: /etc/prometheus/smtp-password
  smtp_require_tls: true

route:
  receiver: mail
  group_by: [alertname, stream]
  # Long enough to gather the probes that one result raised.
  group_wait: 10s
  group_interval: 1m
  repeat_interval: 4h
  routes:
    - {matchers: [severity="critical"], receiver: chat, continue: true}
    - {receiver: mail}

# Neither says "resolved", because Alertmanager also resolves every alert when Prometheus stops.
receivers:
  - name: mail
    email_configs:
      - to: control-room@example.org
        send_resolved: false
  - name: chat
    slack_configs:
      - api_url: https://chat.example.org/hooks/secret
        send_resolved: false
        title: &title "{{ .GroupLabels.alertname }} {{ .GroupLabels.stream }}"
        fallback: *title
        # Escaped, or a probe's name could be read as a link or a mention.
        text: |-
          {{ range .Alerts.Firing }}{{ .Annotations.summary | reReplaceAll "&" "&amp;" | reReplaceAll "<" "&lt;" | reReplaceAll ">" "&gt;" }}
          {{ end }}
