# Has no schedule, so it runs only on request. Try it with:
#   detent run options --option region=us --option note='first try' --wait
apiVersion: detent.dev/v1
kind: JobConfig
metadata:
  name: options
spec:
  options:
    - name: region
      type: Select
      select: {values: [eu, us], default: eu}
    - name: note
      type: String
  job:
    taskTemplate:
      process:
        # Free text goes through the environment, so that the shell never reads it as code.
        command: [sh, -c, 'echo "report for $REGION: $NOTE"']
        env:
          - {name: REGION, value: "${option.region}"}
          - {name: NOTE, value: "${option.note}"}
