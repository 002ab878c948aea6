package dev.detent.executor.pod;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an installation writes on its Pods, and how it knows them again. */
final class PodMarks {
  static final String FINALIZER = "detent.dev/outcome";

  private static final String INSTALLATION = "detent.dev/installation";
  private static final String IDENTITY = "detent.dev/task";
  private static final int IDENTITY_VERSION = 1;
  private static final Pattern LABEL_VALUE =
      Pattern.compile("[A-Za-z0-9]([-\\w.]{0,61}[A-Za-z0-9])?");

  /** What a template copied from a live Pod may hold, and a create must not. */
  private static final List<String> SERVER_FIELDS =
      List.of(
          "generateName",
          "uid",
          "resourceVersion",
          "creationTimestamp",
          "deletionTimestamp",
          "deletionGracePeriodSeconds",
          "managedFields");

  private final String installation;

  PodMarks(String installation) {
    this.installation = labelValue(installation);
  }

  String selector() {
    return INSTALLATION + "=" + installation;
  }

  /** The whole template, under the task's name and with this installation's marks. */
  ObjectNode pod(TaskId task, Instant slot, PodTemplate template) {
    ObjectNode pod = Json.MAPPER.createObjectNode().put("apiVersion", "v1").put("kind", "Pod");
    ObjectNode metadata = pod.putObject("metadata");
    if (template.metadata() instanceof ObjectNode given) {
      metadata.setAll(given.deepCopy().remove(SERVER_FIELDS));
    }
    metadata.put("name", task.name()).put("namespace", task.namespace());
    mark(metadata, task).withObjectProperty("annotations").put("detent.dev/slot", slot.toString());
    if (!hasFinalizer(metadata)) {
      metadata.withArrayProperty("finalizers").add(FINALIZER);
    }
    ObjectNode spec = pod.putObject("spec").setAll(template.spec());
    // The server's default is Always, under which a Pod never ends.
    if (List.of("", "Always").contains(spec.path("restartPolicy").asText(""))) {
      spec.put("restartPolicy", "Never");
    }
    return pod;
  }

  /** Adds labels for people and selectors, and an annotation that holds the exact identity. */
  ObjectNode mark(ObjectNode metadata, TaskId task) {
    metadata
        .withObjectProperty("labels")
        .put(INSTALLATION, installation)
        .put("detent.dev/jobconfig", labelValue(task.key().substring(task.key().indexOf('/') + 1)))
        .put("detent.dev/job", labelValue(task.job()))
        .put("detent.dev/job-uid", labelValue(task.jobUid()))
        .put("detent.dev/index", Integer.toString(task.index()))
        .put("detent.dev/attempt", Integer.toString(task.attempt()));
    ObjectNode identity =
        Json.MAPPER
            .createObjectNode()
            .put("version", IDENTITY_VERSION)
            .put("installation", installation)
            .put("key", task.key())
            .put("job", task.job())
            .put("jobUid", task.jobUid())
            .put("index", task.index())
            .put("attempt", task.attempt());
    metadata.withObjectProperty("annotations").put(IDENTITY, identity.toString());
    return metadata;
  }

  /** Takes off our finalizer alone, and is safe to repeat. */
  static ObjectNode withoutFinalizer() {
    ObjectNode metadata = Json.MAPPER.createObjectNode();
    metadata.putArray("$deleteFromPrimitiveList/finalizers").add(FINALIZER);
    return metadata;
  }

  static boolean hasFinalizer(JsonNode metadata) {
    return metadata.path("finalizers").valueStream().anyMatch(f -> f.asText().equals(FINALIZER));
  }

  boolean isSelected(JsonNode metadata) {
    return metadata.path("labels").path(INSTALLATION).asText().equals(installation);
  }

  /** Null for a Pod that is not this installation's. */
  @Nullable TaskId taskOf(JsonNode metadata) {
    JsonNode identity;
    try {
      identity = Json.MAPPER.readTree(metadata.path("annotations").path(IDENTITY).asText());
    } catch (IOException overwritten) {
      return null;
    }
    if (identity.path("version").asInt() != IDENTITY_VERSION
        || !identity.path("installation").asText().equals(installation)) {
      return null;
    }
    return new TaskId(
        identity.path("key").asText(),
        identity.path("job").asText(),
        identity.path("jobUid").asText(),
        metadata.path("namespace").asText(),
        metadata.path("name").asText(),
        identity.path("index").asInt(),
        identity.path("attempt").asInt());
  }

  /** The text itself where Kubernetes allows it, otherwise a digest of it. */
  private static String labelValue(String text) {
    return LABEL_VALUE.matcher(text).matches()
        ? text
        : UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
