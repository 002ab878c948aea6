apiVersion: apps/v1
kind: Deployment
metadata: {name: detent-executor, namespace: detent}
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: executor}
  template:
    metadata:
      labels: {app.kubernetes.io/component: executor}
    spec:
      serviceAccountName: detent-executor
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/component: executor}
      containers:
        - name: detent
          args: [executor]
          env:
            # Each needs a RoleBinding, as in rbac.yaml.
            - {name: DETENT_NAMESPACES, value: detent-jobs}
      volumes:
        - name: secrets
          secret:
            secretName: detent
            defaultMode: 0440
            items:
              - {key: token, path: token}
              - {key: executor.properties, path: kafka.properties}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: detent-executor, namespace: detent}
spec:
  maxUnavailable: 1
  # So that an outage of Kafka cannot hold up a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/component: executor}
