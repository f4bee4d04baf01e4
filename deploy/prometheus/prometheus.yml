# For `farside up` on this machine. With separate services, list each one's port.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["127.0.0.1:9093"]

scrape_configs:
  - job_name: farside
    metrics_path: /q/metrics
    static_configs:
      - targets: ["127.0.0.1:8080"]
