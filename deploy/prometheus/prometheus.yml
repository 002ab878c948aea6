global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  # The alerts and dashboards take one job for one installation, so both services go in it.
  - job_name: detent
    static_configs:
      - targets: ["scheduler-1:8080", "scheduler-2:8080", "executor:8081"]
