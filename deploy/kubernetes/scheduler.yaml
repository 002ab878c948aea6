apiVersion: apps/v1
kind: Deployment
metadata: {name: detent-scheduler, namespace: detent}
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: scheduler}
  template:
    metadata:
      labels: {app.kubernetes.io/component: scheduler}
    spec:
      # It never calls Kubernetes.
      automountServiceAccountToken: false
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/component: scheduler}
      containers:
        - name: detent
          args: [scheduler]
          env:
            - name: DETENT_READ_TOKEN
              valueFrom: {secretKeyRef: {name: detent, key: read-token, optional: true}}
      volumes:
        - name: secrets
          secret:
            secretName: detent
            defaultMode: 0440
            items:
              - {key: token, path: token}
              - {key: scheduler.properties, path: kafka.properties}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: detent-scheduler, namespace: detent}
spec:
  maxUnavailable: 1
  # So that an outage of Kafka cannot hold up a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: scheduler}
---
apiVersion: v1
kind: Service
metadata: {name: detent, namespace: detent}
spec:
  selector: {app.kubernetes.io/component: scheduler}
  ports:
    - {name: http, port: 8080, targetPort: http}
