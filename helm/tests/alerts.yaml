# For `promtool test rules`. Each case lists every alert that fires, so it also shows that the others stay quiet.
rule_files: [../wavemend/files/alerts.yaml]
evaluation_interval: 1m
tests:
  - name: a healthy pipeline, with an idle Trainer and no Evaluator, raises nothing
    interval: 1m
    input_series:
      - &ingest {series: 'wavemend_ready{job="wavemend", instance="i", worker="ingest"}', values: 1x400}
      - &trainer {series: 'wavemend_ready{job="wavemend", instance="t", worker="trainer"}', values: 1x400}
      - {series: 'up{job="wavemend", instance="t"}', values: 1x100 0 0 0 1x300}
      - {series: 'wavemend_open_jobs{job="wavemend", stage="evaluating"}', values: 0x400}
      - &noProgress {series: 'wavemend_last_progress_timestamp_seconds{job="wavemend", instance="t", worker="trainer"}', values: 0x400}
      - {series: 'wavemend_consumer_lag_messages{job="wavemend", instance="t", topic="training-requests"}', values: 0x300 1x100}
      - {series: 'wavemend_consumer_lag_messages{job="wavemend", instance="i", topic="segments"}', values: 900-1x400}
      - {series: 'wavemend_running_items{job="wavemend", instance="t", worker="trainer"}', values: 0x300 1x100}
      - {series: 'wavemend_longest_wait_seconds{job="wavemend", queue="trainer"}', values: 0x300 0+60x100}
      - {series: 'wavemend_oldest_job_age_seconds{job="wavemend", stage="waiting"}', values: 900000x400}
      - {series: 'wavemend_repeated_calls_total{job="wavemend"}', values: 0x100 2x300}
      - {series: 'wavemend_jobs_total{job="wavemend", verdict="trusted"}', values: 0+9x400}
      - {series: 'wavemend_jobs_total{job="wavemend", verdict="untrusted"}', values: 0+1x400}
      - {series: 'wavemend_accurate_calls_total{job="wavemend", outcome="ok"}', values: 0+20x400}
      - {series: 'wavemend_accurate_calls_total{job="wavemend", outcome="failed"}', values: 0+1x400}
      - {series: 'wavemend_retries_total{job="wavemend", dependency="store"}', values: 0x100 7x300}
      - {series: 'wavemend_dead_letters_total{job="wavemend", topic="segments"}', values: 3x400}
      - {series: 'kube_cronjob_status_last_schedule_time{cronjob="wavemend-canary"}', values: 0x60 3600x340}
      - {series: 'kube_cronjob_status_last_successful_time{cronjob="wavemend-canary"}', values: 30x70 4200x330}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[400m])', eval_time: 400m, exp_samples: []}

  - name: nothing runs
    promql_expr_test:
      - expr: &firing count by (alertname, stage, topic, verdict, dependency) (ALERTS{alertstate="firing"})
        eval_time: 6m
        exp_samples: [{labels: '{alertname="WavemendIngestAbsent"}', value: 1}]

  - name: jobs wait for an Evaluator that never starts
    interval: 1m
    input_series:
      - *ingest
      - *trainer
      - {series: 'wavemend_open_jobs{job="wavemend", stage="training"}', values: 2x20}
      - {series: 'wavemend_open_jobs{job="wavemend", stage="evaluating"}', values: 1x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 14m, exp_samples: []}
      - {expr: *firing, eval_time: 16m, exp_samples: [{labels: '{alertname="WavemendWorkerAbsent", stage="evaluating"}', value: 1}]}

  - name: the store is away, and a worker keeps crashing
    interval: 1m
    input_series:
      - {series: 'wavemend_ready{job="wavemend", instance="i", worker="ingest"}', values: 0x40}
      - {series: 'wavemend_retries_total{job="wavemend", dependency="store"}', values: 0+2x40}
      - {series: 'up{job="wavemend", instance="t"}', values: 0x5 1 0x5 1 0x5 1 0x5 1 0x5 1 0x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="WavemendWorkerNotReady"}', value: 1}
          - {labels: '{alertname="WavemendWorkerDown"}', value: 1}
          - {labels: '{alertname="WavemendRetrying", dependency="store"}', value: 1}

  - name: a Trainer hangs while requests pile up
    interval: 1m
    input_series:
      - *ingest
      - *trainer
      - *noProgress
      - {series: 'wavemend_consumer_lag_messages{job="wavemend", instance="t", topic="training-requests"}', values: 100+1x200}
    promql_expr_test:
      - {expr: *firing, eval_time: 175m, exp_samples: []}
      - expr: *firing
        eval_time: 185m
        exp_samples:
          - {labels: '{alertname="WavemendStalled"}', value: 1}
          - {labels: '{alertname="WavemendBacklogGrowing", topic="training-requests"}', value: 1}

  - name: one Trainer hangs in a call, with no lag, and another idles while work waits
    interval: 1m
    input_series:
      - *ingest
      - *noProgress
      - {series: 'wavemend_running_items{job="wavemend", instance="t", worker="trainer"}', values: 1x200}
      - {series: 'wavemend_running_items{job="wavemend", instance="u", worker="trainer"}', values: 0x200}
      - {series: 'wavemend_longest_wait_seconds{job="wavemend", queue="trainer"}', values: 0+60x200}
      - {series: 'wavemend_oldest_job_age_seconds{job="wavemend", stage="training"}', values: 250000+60x200}
      - {series: 'wavemend_repeated_calls_total{job="wavemend"}', values: 0x100 6x100}
    promql_expr_test:
      - {expr: *firing, eval_time: 20m, exp_samples: [&idle {labels: '{alertname="WavemendIdleWhileWorkWaits"}', value: 1}]}
      - expr: *firing
        eval_time: 190m
        exp_samples:
          - *idle
          - {labels: '{alertname="WavemendStalled"}', value: 1}
          - {labels: '{alertname="WavemendQueueSlow"}', value: 1}
          - {labels: '{alertname="WavemendJobOld", stage="training"}', value: 1}
          - {labels: '{alertname="WavemendCallsRepeated"}', value: 1}

  - name: one message is unreadable, and one is dropped
    interval: 1m
    input_series:
      - *ingest
      - {series: 'wavemend_dead_letters_total{job="wavemend", topic="candidates"}', values: 0x5 1x100}
      - {series: 'wavemend_skipped_messages_total{job="wavemend", topic="segments"}', values: 0x5 1x100}
    promql_expr_test:
      - expr: *firing
        eval_time: 7m
        exp_samples:
          - {labels: '{alertname="WavemendDeadLetters", topic="candidates"}', value: 1}
          - {labels: '{alertname="WavemendMessagesSkipped", topic="segments"}', value: 1}
      - {expr: *firing, eval_time: 70m, exp_samples: []}

  - name: the accurate model breaks
    interval: 1m
    input_series:
      - *ingest
      - {series: 'wavemend_jobs_total{job="wavemend", verdict="trusted"}', values: 0+1x40}
      - {series: 'wavemend_jobs_total{job="wavemend", verdict="untrusted"}', values: 0x10 1x30}
      - {series: 'wavemend_jobs_total{job="wavemend", verdict="failed"}', values: 0+1x40}
      - {series: 'wavemend_accurate_calls_total{job="wavemend", outcome="ok"}', values: 0+9x40}
      - {series: 'wavemend_accurate_calls_total{job="wavemend", outcome="failed"}', values: 0+3x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="WavemendJobsNotTrusted", verdict="failed"}', value: 1}
          - {labels: '{alertname="WavemendAccurateCallsFailing"}', value: 1}

  - name: the canary has never succeeded, and later stops succeeding
    interval: 1m
    input_series:
      - *ingest
      - {series: 'kube_cronjob_status_last_schedule_time{cronjob="wavemend-canary"}', values: 0x59 3600x59 7200x59}
      - {series: 'kube_cronjob_status_last_successful_time{cronjob="wavemend-canary"}', values: _x62 3700x120}
    promql_expr_test:
      - {expr: *firing, eval_time: 35m, exp_samples: &canary [{labels: '{alertname="WavemendCanaryFailing"}', value: 1}]}
      - {expr: *firing, eval_time: 100m, exp_samples: []}
      - {expr: *firing, eval_time: 155m, exp_samples: *canary}
