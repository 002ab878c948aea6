package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One successful create at the stand-in API server, and what became of it.
 *
 * @param endedAt when the Pod finished, or was deleted with no grace left; null until then
 * @param removedAt when the server forgot the Pod; null until then
 */
public record CreatedPod(
    String namespace,
    String name,
    String uid,
    Map<String, String> labels,
    Map<String, String> annotations,
    Instant createdAt,
    @Nullable Instant endedAt,
    @Nullable Instant removedAt,
    boolean succeeded) {

  static CreatedPod of(JsonNode pod) {
    return new CreatedPod(
        Pods.namespace(pod),
        Pods.name(pod),
        Pods.uid(pod),
        strings(pod.at("/metadata/labels")),
        strings(pod.at("/metadata/annotations")),
        Instant.now(),
        null,
        null,
        false);
  }

  CreatedPod after(PodStore.Change change) {
    boolean ended = Pods.isFinished(change.after()) || Pods.grace(change.after()) == 0;
    Instant now = Instant.now();
    return new CreatedPod(
        namespace,
        name,
        uid,
        labels,
        annotations,
        createdAt,
        endedAt == null && ended ? now : endedAt,
        change.removed() ? now : null,
        Pods.phase(change.after()).equals("Succeeded"));
  }

  private static Map<String, String> strings(JsonNode fields) {
    return fields
        .propertyStream()
        .collect(
            Collectors.toUnmodifiableMap(Map.Entry::getKey, field -> field.getValue().asText()));
  }
}
