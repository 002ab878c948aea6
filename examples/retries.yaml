# Fails twice and succeeds on its third attempt. Try it with: detent run retries --wait
apiVersion: detent.dev/v1
kind: JobConfig
metadata:
  name: retries
spec:
  schedule:
    expression: "H * * * *"   # hourly, at a minute chosen from the name
  concurrency:
    policy: Forbid
  job:
    maxAttempts: 3
    retryDelaySeconds: 1
    runningTimeoutSeconds: 30
    taskTemplate:
      process:
        command: [sh, -c, 'echo "attempt $DETENT_ATTEMPT"; [ "$DETENT_ATTEMPT" -ge 3 ]']
