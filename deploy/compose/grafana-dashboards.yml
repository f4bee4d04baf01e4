apiVersion: 1
providers:
  - name: Farside
    folder: Farside
    type: file
    options: {path: /etc/grafana/farside}
