apiVersion: v1
kind: ServiceAccount
metadata: {name: detent-executor, namespace: detent}
---
# Grants nothing until it is bound in a namespace.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: {name: detent-executor}
rules:
  - apiGroups: [""]
    resources: [pods]
    # patch releases the finalizer.
    verbs: [create, get, list, watch, patch, delete]
  - apiGroups: [""]
    resources: [pods/log]
    verbs: [get]
---
# One for each namespace in the executor's DETENT_NAMESPACES.
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {name: detent-executor, namespace: detent-jobs}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: detent-executor}
subjects:
  - {kind: ServiceAccount, name: detent-executor, namespace: detent}
