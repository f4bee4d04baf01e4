global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: farside
    metrics_path: /q/metrics
    authorization: {credentials_file: /tmp/token}
    static_configs:
      - targets: ["ingest:8080", "iterate:8080", "optimize:8080", "report:8080"]
