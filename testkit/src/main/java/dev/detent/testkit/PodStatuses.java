package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** The status patches that a kubelet would send. */
final class PodStatuses {
  private PodStatuses() {}

  static ObjectNode running(JsonNode pod) {
    ObjectNode state = Json.object().put("startedAt", Pods.now().toString());
    return patch(pod, "Running", "running", state);
  }

  static ObjectNode waiting(JsonNode pod, String reason, String message) {
    ObjectNode state = Json.object().put("reason", reason).put("message", message);
    return patch(pod, reason.equals("CrashLoopBackOff") ? "Running" : "Pending", "waiting", state);
  }

  static ObjectNode exited(JsonNode pod, int exitCode) {
    String now = Pods.now().toString();
    ObjectNode state =
        Json.object()
            .put("exitCode", exitCode)
            .put("reason", exitCode == 0 ? "Completed" : "Error")
            .put("startedAt", pod.at("/status/startTime").asText(now))
            .put("finishedAt", now);
    return patch(pod, exitCode == 0 ? "Succeeded" : "Failed", "terminated", state);
  }

  /** Eviction by the kubelet leaves the Pod in place, failed and with no exit code. */
  static ObjectNode evicted() {
    ObjectNode patch = Json.object();
    patch
        .putObject("status")
        .put("phase", "Failed")
        .put("reason", "Evicted")
        .put("message", "The node was low on resource: memory.")
        .putNull("containerStatuses");
    return patch;
  }

  static ObjectNode deleteNow(JsonNode pod) {
    ObjectNode options = Json.object().put("gracePeriodSeconds", 0);
    options.putObject("preconditions").put("uid", Pods.uid(pod));
    return options;
  }

  private static ObjectNode patch(JsonNode pod, String phase, String stateName, JsonNode state) {
    ObjectNode patch = Json.object();
    patch.putObject("metadata").put("uid", Pods.uid(pod));
    ObjectNode status = patch.putObject("status").put("phase", phase);
    status.put("startTime", pod.at("/status/startTime").asText(Pods.now().toString()));
    ArrayNode statuses = status.putArray("containerStatuses");
    for (JsonNode container : pod.at("/spec/containers")) {
      statuses
          .addObject()
          .put("name", container.path("name").asText())
          .put("image", container.path("image").asText())
          .put("imageID", "")
          .put("ready", stateName.equals("running"))
          .put("restartCount", 0)
          .putObject("state")
          .set(stateName, state);
    }
    return patch;
  }
}
