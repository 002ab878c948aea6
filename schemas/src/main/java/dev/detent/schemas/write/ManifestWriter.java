package dev.detent.schemas.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.ScheduleSpec.CatchUpSpec;
import java.util.Locale;

/** Writes a manifest in its short native form, which reads back as an equal record. */
public final class ManifestWriter {
  private ManifestWriter() {}

  /** The manifest with no default spelled out, save its namespace. */
  public static ObjectNode tree(Manifest manifest) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    tree.put("apiVersion", Manifest.API_VERSION);
    tree.put("kind", manifest instanceof JobConfig ? "JobConfig" : "Job");
    tree.setAll(Json.MAPPER.<ObjectNode>valueToTree(manifest));
    JsonNode spec = tree.path("spec");
    shortenSchedule(spec.path("schedule"));
    dropDefaults(spec, "concurrency", Concurrency.DEFAULT);
    dropDefaults(spec, "history", HistoryLimits.DEFAULT);
    spec.path("options").forEach(ManifestWriter::shortenOption);
    shortenJob(spec.path("job"));
    return tree;
  }

  private static void shortenSchedule(JsonNode node) {
    drop(node, "timeZone", ScheduleSpec.DEFAULT_TIME_ZONE);
    dropDefaults(node, "catchUp", CatchUpSpec.DEFAULT);
    if (node instanceof ObjectNode schedule && schedule.path("expressions").size() == 1) {
      JsonNode expression = schedule.remove("expressions").get(0);
      ObjectNode rest = schedule.deepCopy();
      schedule.removeAll().<ObjectNode>set("expression", expression).setAll(rest);
    }
  }

  private static void shortenOption(JsonNode option) {
    String block = option.path("type").asText().toLowerCase(Locale.ROOT);
    JsonNode settings = option.path(block);
    drop(settings, "default", "");
    drop(settings, "delimiter", "");
    drop(option.path("bool"), "format", Json.name(Option.BoolOption.Format.TRUE_FALSE));
    dropIfEmpty(option, block);
  }

  private static void shortenJob(JsonNode job) {
    drop(job, "maxAttempts", JobSpec.DEFAULT_MAX_ATTEMPTS);
    drop(job, "retryDelaySeconds", 0);
    drop(job, "pendingTimeoutSeconds", JobSpec.DEFAULT_PENDING_TIMEOUT_SECONDS);
    drop(job, "runningTimeoutSeconds", 0);
    drop(job, "jobTimeoutSeconds", 0);
    // An empty back-off stays, since its presence is what turns it on.
    dropEach(job.path("retryBackoff"), JobSpec.Backoff.DEFAULT);
    drop(
        job.path("parallelism"),
        "completionStrategy",
        Json.name(Parallelism.CompletionStrategy.ALL_SUCCESSFUL));
    drop(job.path("parallelism"), "maxFailedIndexes", 0);
    for (JsonNode rule : job.path("failureRules")) {
      rule.path("onPodConditions").forEach(condition -> drop(condition, "status", "True"));
    }
  }

  private static void dropDefaults(JsonNode owner, String key, Object defaults) {
    dropEach(owner.path(key), defaults);
    dropIfEmpty(owner, key);
  }

  private static void dropEach(JsonNode node, Object defaults) {
    Json.MAPPER.valueToTree(defaults).forEachEntry((key, value) -> drop(node, key, value.asText()));
  }

  private static void drop(JsonNode node, String key, Object unwanted) {
    if (node instanceof ObjectNode map
        && map.path(key).isValueNode()
        && map.path(key).asText().equals(unwanted.toString())) {
      map.remove(key);
    }
  }

  private static void dropIfEmpty(JsonNode node, String key) {
    if (node instanceof ObjectNode map && map.path(key).isEmpty()) {
      map.remove(key);
    }
  }
}
