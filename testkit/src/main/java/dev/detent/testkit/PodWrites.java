package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/** What creating, binding, patching and deleting do to a Pod. Each is atomic. */
final class PodWrites {
  private static final int DEFAULT_GRACE_SECONDS = 30;

  private final PodStore store;

  PodWrites(PodStore store) {
    this.store = store;
  }

  ObjectNode create(String namespace, JsonNode sent, boolean dryRun) {
    PodValidation.checkCreate(namespace, sent);
    ObjectNode pod = Pods.withOwnMetadata(sent).put("kind", "Pod").put("apiVersion", "v1");
    pod.withObjectProperty("metadata")
        .put("namespace", namespace)
        .put("uid", UUID.randomUUID().toString())
        .put("creationTimestamp", Pods.now().toString());
    pod.putObject("spec")
        .put("restartPolicy", "Always")
        .put("terminationGracePeriodSeconds", DEFAULT_GRACE_SECONDS)
        .setAll((ObjectNode) sent.path("spec"));
    pod.putObject("status").put("phase", "Pending");
    String name = Pods.name(pod);
    synchronized (store) {
      Optional<ObjectNode> taken = store.find(namespace, name);
      if (taken.isPresent()) {
        String state = Pods.grace(taken.get()) < 0 ? "" : "object is being deleted: ";
        throw new ApiError(409, "AlreadyExists", state + "pods \"" + name + "\" already exists")
            .about(name, "pods");
      }
      return dryRun ? pod : store.put(pod);
    }
  }

  void bind(String namespace, String name, String node) {
    synchronized (store) {
      ObjectNode pod = store.get(namespace, name);
      if (Pods.isBound(pod) || Pods.grace(pod) >= 0) {
        throw ApiError.conflict(name, "pod is already assigned to a node, or is being deleted");
      }
      ObjectNode patch = Json.object();
      patch.putObject("spec").put("nodeName", node);
      ObjectNode scheduled = patch.withArray("/status/conditions").addObject();
      scheduled.put("type", "PodScheduled").put("status", "True");
      store.put(Patches.apply(Patches.STRATEGIC, pod, patch));
    }
  }

  /** A patch of the Pod leaves its status alone, and a patch of the status leaves its spec. */
  ObjectNode patch(String namespace, String name, boolean status, String type, JsonNode patch) {
    synchronized (store) {
      ObjectNode before = store.get(namespace, name);
      ObjectNode after = Pods.withOwnMetadata(Patches.apply(type, before, patch));
      String kept = status ? "spec" : "status";
      after.set(kept, before.path(kept));
      if (after.at("/metadata/finalizers").isEmpty()) {
        after.withObjectProperty("metadata").remove("finalizers");
      }
      PodValidation.checkUpdate(before, after);
      if (isRemovable(after)) {
        // The patch is never stored, so the DELETED event still shows the finalizer.
        store.remove(before);
        return after;
      }
      return after.equals(before) ? before : store.put(after);
    }
  }

  /** Takes {@code DeleteOptions}, and answers with the Pod even when it is gone. */
  ObjectNode delete(String namespace, String name, JsonNode options) {
    synchronized (store) {
      ObjectNode pod = store.get(namespace, name);
      for (var precondition : options.path("preconditions").properties()) {
        if (!pod.path("metadata").path(precondition.getKey()).equals(precondition.getValue())) {
          String field = precondition.getKey().equals("uid") ? "UID" : "ResourceVersion";
          throw ApiError.conflict(name, "the " + field + " in the precondition does not match");
        }
      }
      JsonNode asked = options.path("gracePeriodSeconds");
      long given = Pods.grace(pod);
      if (given < 0) {
        long usual = pod.at("/spec/terminationGracePeriodSeconds").asLong();
        boolean live = Pods.isBound(pod) && !Pods.isFinished(pod);
        pod = markDeleted(pod, Pods.now(), live ? asked.asLong(usual) : 0);
      } else if (asked.asLong(given) < given) {
        Instant due = Instant.parse(pod.at("/metadata/deletionTimestamp").asText());
        pod = markDeleted(pod, due.minusSeconds(given), asked.asLong());
      }
      return isRemovable(pod) ? store.remove(pod) : pod;
    }
  }

  private ObjectNode markDeleted(ObjectNode pod, Instant firstDelete, long grace) {
    ObjectNode marked = Pods.withOwnMetadata(pod);
    marked
        .withObjectProperty("metadata")
        .put("deletionTimestamp", firstDelete.plusSeconds(grace).toString())
        .put("deletionGracePeriodSeconds", grace);
    return store.put(marked);
  }

  private static boolean isRemovable(JsonNode pod) {
    return Pods.grace(pod) == 0 && pod.at("/metadata/finalizers").isEmpty();
  }
}
