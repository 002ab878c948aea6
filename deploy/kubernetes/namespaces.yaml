apiVersion: v1
kind: Namespace
metadata:
  name: detent
  labels: {pod-security.kubernetes.io/enforce: restricted}
---
# Apart from the services, because a Pod can mount any Secret of its own namespace.
apiVersion: v1
kind: Namespace
metadata:
  name: detent-jobs
  # Templates pass through whole, so it is this that keeps a Job off the node.
  labels: {pod-security.kubernetes.io/enforce: baseline}
