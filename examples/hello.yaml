# A process every five seconds. Try it with: detent dev -f examples/hello.yaml
apiVersion: detent.dev/v1
kind: JobConfig
metadata:
  name: hello
spec:
  schedule:
    expression: "@every 5s"
  job:
    taskTemplate:
      process:
        command: [echo, "Hello from ${job.name}, for the slot ${job.scheduled_time}"]
