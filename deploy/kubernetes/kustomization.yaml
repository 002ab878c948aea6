# Both services, in the namespace detent, running Pods in detent-jobs.
# They need a Secret first: see docs/operating.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - namespaces.yaml
  - rbac.yaml
  - scheduler.yaml
  - executor.yaml

patches:
  - path: common.yaml
    target: {kind: Deployment}

# Set newName to where you pushed the image.
images:
  - {name: detent, newTag: 0.1.0}

# Instances beyond the number of partitions, 8 by default, only hold warm copies.
replicas:
  - {name: detent-scheduler, count: 2}
  - {name: detent-executor, count: 2}

labels:
  - pairs: {app.kubernetes.io/name: detent}
    includeSelectors: true
