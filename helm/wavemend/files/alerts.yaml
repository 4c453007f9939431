# docs/operations.md says what to do about each alert. The chart replaces the job and the CronJob below with those of its release.
groups:
  - name: wavemend-workers
    rules:
      - alert: WavemendIngestAbsent
        expr: absent(wavemend_ready{job="wavemend", worker="ingest"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No Ingest is running, so no job starts and no idle job is revived.

      - alert: WavemendWorkerAbsent
        # Trainers and Evaluators may scale to zero, but not while a job waits for one.
        expr: |
          max by (job, stage) (wavemend_open_jobs{job="wavemend", stage="training"}) > 0
            unless on (job) wavemend_ready{job="wavemend", worker="trainer"}
          or max by (job, stage) (wavemend_open_jobs{job="wavemend", stage="evaluating"}) > 0
            unless on (job) wavemend_ready{job="wavemend", worker="evaluator"}
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Jobs are {{ $labels.stage }}, and no worker for that stage is running.

      - alert: WavemendWorkerNotReady
        expr: wavemend_ready{job="wavemend"} == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: The {{ $labels.worker }} at {{ $labels.instance }} lacks Kafka or the store, or has met a newer format.

      - alert: WavemendWorkerDown
        # An average, so that a worker that keeps crashing counts although it answers now and then.
        expr: avg_over_time(up{job="wavemend"}[15m]) < 0.5 and up{job="wavemend"}
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The worker at {{ $labels.instance }} has missed most scrapes.

      - alert: WavemendRetrying
        expr: sum by (job, dependency) (increase(wavemend_retries_total{job="wavemend"}[10m])) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.dependency }} has been unreliable for half an hour.

  - name: wavemend-queues
    rules:
      - alert: WavemendStalled
        # With the wait below this is three hours: longer than the default time limit of one accurate call.
        expr: |
          time() - max by (job, worker) (wavemend_last_progress_timestamp_seconds{job="wavemend"}) > 600
          and on (job, worker)
            (wavemend_ready{job="wavemend"} and on (job, instance) wavemend_consumer_lag_messages{job="wavemend"} > 0
              or wavemend_running_items{job="wavemend"} > 0)
        for: 170m
        labels: {severity: critical}
        annotations:
          summary: No {{ $labels.worker }} has made progress for three hours, although it has work.

      - alert: WavemendBacklogGrowing
        expr: |
          max by (job, topic) (wavemend_consumer_lag_messages{job="wavemend"}) > 100
          and max by (job, topic) (wavemend_consumer_lag_messages{job="wavemend"})
            > max by (job, topic) (wavemend_consumer_lag_messages{job="wavemend"} offset 1h)
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: The backlog of {{ $labels.topic }} has been growing for two hours.

      - alert: WavemendQueueSlow
        expr: max by (job, queue) (wavemend_longest_wait_seconds{job="wavemend"}) > 3 * 3600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A step or call has waited three hours for a {{ $labels.queue }}.

      - alert: WavemendIdleWhileWorkWaits
        expr: |
          label_replace(max by (job, queue) (wavemend_longest_wait_seconds{job="wavemend"}), "worker", "$1", "queue", "(.*)") > 300
          and on (job, worker) max_over_time(wavemend_running_items{job="wavemend"}[5m]) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Work waits although a {{ $labels.queue }} is idle.

      - alert: WavemendJobOld
        expr: max by (job, stage) (wavemend_oldest_job_age_seconds{job="wavemend", stage!="waiting"}) > 3 * 86400
        labels: {severity: warning}
        annotations:
          summary: A job that is {{ $labels.stage }} was accepted over three days ago.

      - alert: WavemendCallsRepeated
        expr: sum by (job) (increase(wavemend_repeated_calls_total{job="wavemend"}[6h])) >= 5
        labels: {severity: warning}
        annotations:
          summary: At least five accurate calls were paid for twice in six hours.

      - alert: WavemendMessagesSkipped
        expr: sum by (job, topic) (increase(wavemend_skipped_messages_total{job="wavemend"}[1h])) > 0
        labels: {severity: critical}
        annotations:
          summary: Kafka dropped messages of {{ $labels.topic }} before they were read.

      - alert: WavemendDeadLetters
        expr: sum by (job, topic) (increase(wavemend_dead_letters_total{job="wavemend"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: Messages of {{ $labels.topic }} could not be read.

  - name: wavemend-science
    rules:
      - alert: WavemendJobsNotTrusted
        # A few such verdicts are the product at work. Many point to a model, the noise or the candidates.
        expr: |
          sum by (job, verdict) (increase(wavemend_jobs_total{job="wavemend", verdict!="trusted"}[6h])) >= 5
          and sum by (job, verdict) (increase(wavemend_jobs_total{job="wavemend"}[6h]))
            > on (job) group_left 0.25 * sum by (job) (increase(wavemend_jobs_total{job="wavemend"}[6h]))
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over a quarter of the last six hours' jobs ended {{ $labels.verdict }}.

      - alert: WavemendAccurateCallsFailing
        expr: |
          sum by (job) (increase(wavemend_accurate_calls_total{job="wavemend", outcome="failed"}[6h])) >= 5
          and sum by (job) (increase(wavemend_accurate_calls_total{job="wavemend", outcome="failed"}[6h]))
            > 0.1 * sum by (job) (increase(wavemend_accurate_calls_total{job="wavemend"}[6h]))
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of the last six hours' accurate calls failed.

      - alert: WavemendCanaryFailing
        # These series come from kube-state-metrics.
        expr: |
          kube_cronjob_status_last_schedule_time{cronjob="wavemend-canary"}
            unless kube_cronjob_status_last_successful_time{cronjob="wavemend-canary"}
              >= kube_cronjob_status_last_schedule_time{cronjob="wavemend-canary"}
        for: 30m
        labels: {severity: critical}
        annotations:
          summary: The canary job gave no answer, or a wrong one.
