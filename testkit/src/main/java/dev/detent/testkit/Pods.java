package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Reads a Pod's JSON. */
final class Pods {
  private Pods() {}

  static String name(JsonNode pod) {
    return pod.path("metadata").path("name").asText();
  }

  static String namespace(JsonNode pod) {
    return pod.path("metadata").path("namespace").asText();
  }

  static String uid(JsonNode pod) {
    return pod.path("metadata").path("uid").asText();
  }

  static String phase(JsonNode pod) {
    return pod.path("status").path("phase").asText();
  }

  static boolean isBound(JsonNode pod) {
    return pod.path("spec").has("nodeName");
  }

  static boolean isFinished(JsonNode pod) {
    return phase(pod).equals("Succeeded") || phase(pod).equals("Failed");
  }

  /** The seconds of grace that a delete gave the Pod, or -1 if it is not being deleted. */
  static long grace(JsonNode pod) {
    return pod.path("metadata").path("deletionGracePeriodSeconds").asLong(-1);
  }

  /** A copy whose metadata may be changed. The rest is shared, so that history stays small. */
  static ObjectNode withOwnMetadata(JsonNode pod) {
    ObjectNode copy = Json.object().setAll((ObjectNode) pod);
    return copy.set("metadata", pod.path("metadata").deepCopy());
  }

  /** The present instant, to the second as Kubernetes keeps it. */
  static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }
}
