# What the two Deployments share.
apiVersion: apps/v1
kind: Deployment
metadata: {name: both}
spec:
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  # A new Pod is ready at once, with no partitions. This lets it copy them before an old one goes.
  minReadySeconds: 60
  # A long restore is not a failed rollout.
  progressDeadlineSeconds: 1800
  template:
    metadata:
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      # Otherwise a Service named detent would set DETENT_PORT, among others.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: detent
          image: detent
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - {name: DETENT_HOST, value: 0.0.0.0}
            # On IPv6, put the address in brackets, and listen on "::".
            - {name: DETENT_ADVERTISED_URL, value: "http://$(POD_IP):8080"}
            - {name: DETENT_PORT, value: "8080"}
            - {name: DETENT_TOKEN_FILE, value: /etc/detent/token}
            - {name: DETENT_KAFKA_CONFIG, value: /etc/detent/kafka.properties}
          ports:
            - {name: http, containerPort: 8080}
          # /healthz passes throughout a restore that is making progress, however long it takes.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          # It also fails while Kafka is out of reach, and a short outage should restart nothing.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 18
          # Every instance is unready for a moment in a rebalance, which must not empty the Service.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 6
          resources:
            # The heap takes half of the limit. RocksDB takes 192 MiB beside it, and the JVM the rest.
            # There is no CPU limit: slots come in bursts, and throttling would make them late.
            requests: {cpu: 500m, memory: 2Gi, ephemeral-storage: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/detent, readOnly: true}
            - {name: data, mountPath: /var/lib/detent}
            - {name: tmp, mountPath: /tmp}
      volumes:
        # A cache of what Kafka holds, so it needs no persistent volume.
        - {name: data, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
