# A Furiko JobConfig, taken as it is. See its native form with: detent convert -f examples/furiko.yaml
apiVersion: execution.furiko.io/v1alpha1
kind: JobConfig
metadata:
  name: furiko
spec:
  schedule:
    cron:
      expression: "H/15 * * * *"
      timezone: Asia/Singapore
  concurrency:
    policy: Forbid
  template:
    spec:
      taskTemplate:
        pod:
          spec:
            containers:
              - name: main
                image: busybox:1.37
                command: [echo, "Hello from ${job.name}"]
