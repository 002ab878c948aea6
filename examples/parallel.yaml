# One task for each key, all in one Job. Try it with: detent run parallel --wait
apiVersion: detent.dev/v1
kind: JobConfig
metadata:
  name: parallel
spec:
  schedule:
    expression: "30 2 * * MON-FRI"
    timeZone: Europe/Berlin
  job:
    parallelism:
      withKeys: [orders, invoices, customers]
    taskTemplate:
      process:
        command: [echo, "exporting ${task.index_key}"]
