# promtool test rules deploy/prometheus/alerts.test.yml
# The clock starts at Unix time 0.
rule_files: [alerts.yml]

tests:
  - name: a takeover is not silence, and a partition that nobody takes is
    interval: 1m
    input_series:
      - {series: 'detent_partitions{job="d",instance="a",service="scheduler"}', values: 8x20}
      - {series: 'detent_partitions{job="d",instance="b",service="scheduler"}', values: 8x2 stale}
      - {series: 'detent_partitions_active{job="d",instance="a",service="scheduler"}', values: 4x3 8x5 7x10}
      - {series: 'detent_partitions_active{job="d",instance="b",service="scheduler"}', values: 4x2 stale}
    alert_rule_test:
      - {eval_time: 2m, alertname: DetentSchedulerSilent}
      - {eval_time: 3m, alertname: DetentSchedulerSilent}
      - {eval_time: 9m, alertname: DetentSchedulerSilent}
      - eval_time: 12m
        alertname: DetentSchedulerSilent
        exp_alerts:
          - exp_labels: {job: d, severity: critical}
            exp_annotations: &silent
              summary: Some or all schedules are not firing.
              description: A partition has no working scheduler. Ask each for /readyz, and check Kafka.

  - name: one installation's schedulers all vanish, beside a healthy one
    interval: 1m
    input_series:
      - {series: 'detent_partitions{job="d",service="scheduler"}', values: 8x2 stale}
      - {series: 'detent_partitions_active{job="d",service="scheduler"}', values: 8x2 stale}
      - {series: 'detent_partitions{job="other",service="scheduler"}', values: 8x20}
      - {series: 'detent_partitions_active{job="other",service="scheduler"}', values: 8x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: DetentSchedulerSilent
        exp_alerts: [{exp_labels: {job: d, severity: critical}, exp_annotations: *silent}]

  - name: neither service was ever seen
    interval: 1m
    alert_rule_test:
      - eval_time: 3m
        alertname: DetentSchedulerSilent
        exp_alerts: [{exp_labels: {service: scheduler, severity: critical}, exp_annotations: *silent}]
      - eval_time: 3m
        alertname: DetentExecutorDown
        exp_alerts:
          - exp_labels: {service: executor, severity: critical}
            exp_annotations: &down
              summary: Some or all Jobs are not being run.
              description: A partition has no working executor. Ask each for /readyz, and check Kafka.

  - name: an executor falls behind, turns unready, and then goes
    interval: 1m
    input_series:
      - {series: 'detent_partitions{job="d",service="executor"}', values: 8x20 stale}
      - {series: 'detent_partitions_active{job="d",service="executor"}', values: 8x20 stale}
      - {series: 'detent_consumer_lag{job="d",service="executor"}', values: 0 9000x2 0x3 2000x12}
      - {series: 'detent_ready{job="d",instance="e"}', values: 0x3 1x3 0x12}
    alert_rule_test:
      - {eval_time: 3m, alertname: DetentExecutorBehind}
      - {eval_time: 12m, alertname: DetentInstanceNotReady}
      - {eval_time: 20m, alertname: DetentExecutorDown}
      - eval_time: 13m
        alertname: DetentExecutorBehind
        exp_alerts:
          - exp_labels: {job: d, severity: warning}
            exp_annotations:
              summary: Jobs start faster than the executors take them.
              description: An executor is 2k records behind.
      - eval_time: 18m
        alertname: DetentInstanceNotReady
        exp_alerts:
          - exp_labels: {job: d, instance: e, severity: warning}
            exp_annotations: {summary: An instance is not ready., description: /readyz on e says why.}
      - eval_time: 24m
        alertname: DetentExecutorDown
        exp_alerts: [{exp_labels: {job: d, severity: critical}, exp_annotations: *down}]

  - name: slots that waited in a queue are not late, and others are
    interval: 1m
    input_series:
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="true",le="1.0"}', values: 0x40}
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="true",le="10.0"}', values: 0x40}
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="true",le="+Inf"}', values: 0+10x40}
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="false",le="1.0"}', values: 0+10x20 200x19}
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="false",le="10.0"}', values: 0+10x20 200x19}
      - {series: 'detent_slot_lateness_seconds_bucket{job="d",queued="false",le="+Inf"}', values: 0+10x40}
    alert_rule_test:
      - {eval_time: 20m, alertname: DetentSchedulerLate}
      - {eval_time: 28m, alertname: DetentSchedulerLate}
      - eval_time: 35m
        alertname: DetentSchedulerLate
        exp_alerts:
          - exp_labels: {job: d, severity: warning}
            exp_annotations:
              summary: Slots are starting late.
              description: The slowest 1% of slots start more than 10s late.

  - name: a 404 from Kubernetes is no error, and a 403 is
    interval: 1m
    input_series:
      - {series: 'detent_kubernetes_requests_total{job="d",code="404"}', values: 0+60x40}
      - {series: 'detent_kubernetes_requests_total{job="d",code="403"}', values: 0x19 0+60x20}
    alert_rule_test:
      - {eval_time: 20m, alertname: DetentKubernetesErrors}
      - eval_time: 35m
        alertname: DetentKubernetesErrors
        exp_alerts:
          - exp_labels: {job: d, severity: warning}
            exp_annotations:
              summary: Kubernetes is refusing or failing the executor's requests.
              description: 50% of them fail.

  - name: a next slot that stays in the past is overdue
    interval: 1m
    input_series:
      - {series: 'detent_jobconfig_next_slot_timestamp_seconds{job="d",namespace="n",name="fine"}', values: 60+60x20}
      - {series: 'detent_jobconfig_next_slot_timestamp_seconds{job="d",namespace="n",name="stuck"}', values: 300x20}
    alert_rule_test:
      - {eval_time: 7m, alertname: DetentJobConfigOverdue}
      - eval_time: 10m
        alertname: DetentJobConfigOverdue
        exp_alerts:
          - exp_labels: {job: d, namespace: "n", name: stuck, severity: critical}
            exp_annotations:
              summary: A slot has been neither started nor skipped.
              description: n/stuck was due 5m 0s ago.

  - name: two hours with no success fire, unless the JobConfig is paused or deleted
    interval: 1m
    input_series:
      - {series: 'detent_jobconfig_last_slot_timestamp_seconds{namespace="n",name="fine"}', values: 60x130}
      - {series: 'detent_jobconfig_last_success_timestamp_seconds{namespace="n",name="fine"}', values: _x99 6000x31}
      - {series: 'detent_jobconfig_paused{namespace="n",name="fine"}', values: 0x130}
      - {series: 'detent_jobconfig_last_slot_timestamp_seconds{namespace="n",name="hung"}', values: 60+60x130}
      - {series: 'detent_jobconfig_last_success_timestamp_seconds{namespace="n",name="hung"}', values: 30x130}
      - {series: 'detent_jobconfig_paused{namespace="n",name="hung"}', values: 0x130}
      - {series: 'detent_jobconfig_last_slot_timestamp_seconds{namespace="n",name="never"}', values: 60x130}
      - {series: 'detent_jobconfig_paused{namespace="n",name="never"}', values: 0x130}
      - {series: 'detent_jobconfig_last_slot_timestamp_seconds{namespace="n",name="paused"}', values: 60x130}
      - {series: 'detent_jobconfig_paused{namespace="n",name="paused"}', values: 1x130}
      - {series: 'detent_jobconfig_last_slot_timestamp_seconds{namespace="n",name="deleted"}', values: 60x60 stale}
      - {series: 'detent_jobconfig_paused{namespace="n",name="deleted"}', values: 0x60 stale}
    alert_rule_test:
      - {eval_time: 119m, alertname: DetentJobConfigNotSucceeding}
      - eval_time: 130m
        alertname: DetentJobConfigNotSucceeding
        exp_alerts:
          - exp_labels: {namespace: "n", name: hung, severity: warning}
            exp_annotations:
              summary: A slot came over two hours ago, and no Job has succeeded since.
              description: See detent describe hung -n n.
          - exp_labels: {namespace: "n", name: never, severity: warning}
            exp_annotations:
              summary: A slot came over two hours ago, and no Job has succeeded since.
              description: See detent describe never -n n.

  - name: three failures in a row fire once while the JobConfig moves, until a success
    interval: 1m
    input_series:
      - {series: 'detent_jobconfig_consecutive_failures{instance="a",namespace="n",name="x"}', values: 0 1 2 3 stale}
      - {series: 'detent_jobconfig_consecutive_failures{instance="b",namespace="n",name="x"}', values: _x3 3 0}
      - {series: 'detent_jobconfig_paused{namespace="n",name="x"}', values: 0x4}
      - {series: 'detent_jobconfig_consecutive_failures{namespace="n",name="paused"}', values: 9x4}
      - {series: 'detent_jobconfig_paused{namespace="n",name="paused"}', values: 1x4}
    alert_rule_test:
      - {eval_time: 2m, alertname: DetentJobConfigFailing}
      - {eval_time: 4m, alertname: DetentJobConfigFailing}
      - eval_time: 3m
        alertname: DetentJobConfigFailing
        exp_alerts:
          - exp_labels: {namespace: "n", name: x, severity: warning}
            exp_annotations: {summary: A JobConfig keeps failing., description: The last 3 Jobs of n/x failed.}

  - name: the first rejection fires for a quarter of an hour
    interval: 1m
    input_series:
      - {series: 'detent_rejections_total{job="d"}', values: 0x4 1x20}
    alert_rule_test:
      - {eval_time: 4m, alertname: DetentRejections}
      - {eval_time: 22m, alertname: DetentRejections}
      - eval_time: 6m
        alertname: DetentRejections
        exp_alerts:
          - exp_labels: {job: d, severity: warning}
            exp_annotations:
              summary: A manifest or command was rejected.
              description: The last good version stays in force. The Rejected event has the cause.
