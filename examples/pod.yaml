# A Pod every minute. It needs detent dev --kubeconfig FILE, or else --run-pods-locally.
apiVersion: detent.dev/v1
kind: JobConfig
metadata:
  name: pod
spec:
  schedule:
    expression: "* * * * *"
  concurrency:
    policy: Forbid
  job:
    maxAttempts: 2
    pendingTimeoutSeconds: 120
    taskTemplate:
      pod:
        spec:
          containers:
            - name: main
              image: busybox:1.37
              command: [echo, "Hello from the Pod ${task.name}"]
