global:
  scrape_interval: 15s
rule_files: [rules/*.yaml]
scrape_configs:
  # The alert rules look for this name. Each service's name resolves to all of its replicas.
  - job_name: wavemend
    dns_sd_configs:
      - {names: [ingest, trainer, evaluator], type: A, port: 9464}
