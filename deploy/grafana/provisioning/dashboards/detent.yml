apiVersion: 1
providers:
  - name: detent
    folder: Detent
    type: file
    options: {path: /etc/grafana/dashboards}
