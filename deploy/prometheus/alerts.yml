# Each Prometheus job is one installation. docs/operating.md says what to do about each alert.
groups:
  - name: detent-services
    rules:
      # It remembers the service for a day, so that it also fires when every instance is gone.
      - alert: DetentSchedulerSilent
        expr: |
          max by (job) (max_over_time(detent_partitions{service="scheduler"}[1d]))
          unless sum by (job) (detent_partitions_active{service="scheduler"})
            >= max by (job) (detent_partitions{service="scheduler"})
          or absent_over_time(detent_partitions{service="scheduler"}[1d])
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Some or all schedules are not firing.
          description: A partition has no working scheduler. Ask each for /readyz, and check Kafka.

      - alert: DetentSchedulerLate
        expr: |
          histogram_quantile(0.99,
            sum by (job, le) (rate(detent_slot_lateness_seconds_bucket{queued="false"}[5m]))) > 5
        # Longer than the window, so that one takeover or catch-up does not fire it.
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Slots are starting late.
          description: The slowest 1% of slots start more than {{ $value | humanizeDuration }} late.

      - alert: DetentExecutorDown
        expr: |
          max by (job) (max_over_time(detent_partitions{service="executor"}[1d]))
          unless sum by (job) (detent_partitions_active{service="executor"})
            >= max by (job) (detent_partitions{service="executor"})
          or absent_over_time(detent_partitions{service="executor"}[1d])
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Some or all Jobs are not being run.
          description: A partition has no working executor. Ask each for /readyz, and check Kafka.

      - alert: DetentExecutorBehind
        expr: max by (job) (detent_consumer_lag{service="executor"}) > 1000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Jobs start faster than the executors take them.
          description: An executor is {{ $value | humanize }} records behind.

      # An executor that cannot watch Pods keeps its partitions, so only this shows it.
      - alert: DetentInstanceNotReady
        expr: detent_ready == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: An instance is not ready.
          description: /readyz on {{ $labels.instance }} says why.

      # 404, 409 and 410 are part of normal work, and 400 and 422 are the fault of one JobConfig.
      - alert: DetentKubernetesErrors
        expr: |
          sum by (job) (rate(detent_kubernetes_requests_total{code=~"error|401|403|429|5.."}[5m]))
          / sum by (job) (rate(detent_kubernetes_requests_total[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Kubernetes is refusing or failing the executor's requests.
          description: "{{ $value | humanizePercentage }} of them fail."

  - name: detent-jobconfigs
    rules:
      - alert: DetentJobConfigOverdue
        expr: time() - max by (job, namespace, name) (detent_jobconfig_next_slot_timestamp_seconds) > 120
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A slot has been neither started nor skipped.
          description: "{{ $labels.namespace }}/{{ $labels.name }} was due {{ $value | humanizeDuration }} ago."

      # Catches what fails silently: a Job that hangs, and the slots skipped behind it.
      # The offset must be longer than your slowest Job.
      - alert: DetentJobConfigNotSucceeding
        expr: |
          max by (job, namespace, name) (detent_jobconfig_last_slot_timestamp_seconds offset 2h)
          unless max by (job, namespace, name) (detent_jobconfig_last_success_timestamp_seconds)
            >= max by (job, namespace, name) (detent_jobconfig_last_slot_timestamp_seconds offset 2h)
          and max by (job, namespace, name) (detent_jobconfig_paused) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A slot came over two hours ago, and no Job has succeeded since.
          description: See detent describe {{ $labels.name }} -n {{ $labels.namespace }}.

      - alert: DetentJobConfigFailing
        expr: |
          max by (job, namespace, name) (detent_jobconfig_consecutive_failures) >= 3
          and max by (job, namespace, name) (detent_jobconfig_paused) == 0
        labels: {severity: warning}
        annotations:
          summary: A JobConfig keeps failing.
          description: The last {{ $value }} Jobs of {{ $labels.namespace }}/{{ $labels.name }} failed.

      - alert: DetentRejections
        expr: sum by (job) (increase(detent_rejections_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A manifest or command was rejected.
          description: The last good version stays in force. The Rejected event has the cause.
