package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.message.Command;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns trees into records. It is public only for {@code dev.detent.schemas.read}, whose readers
 * are the way in.
 */
public final class Converter {
  public static final String ORIGINALS_KEEP_FIRING =
      "the originals keep firing in their cluster until they are suspended or deleted there, so each slot would run twice";

  /**
   * What became of a tree.
   *
   * @param value present when there are no problems
   */
  public record Result<T>(
      @Nullable T value, @Nullable Key key, List<Problem> problems, List<Problem> warnings) {}

  /** Reads a map that a manifest holds as text. */
  public interface MapParser {
    ObjectNode parse(String text) throws Refusal;
  }

  private Converter() {}

  /** Says that an object is skipped, if it is of a kind that Detent has no part in. */
  public static Optional<String> noteIfForeign(ObjectNode tree) {
    String apiVersion = tree.path("apiVersion").asText("");
    String kind = tree.path("kind").asText("");
    if (!Dialect.isForeign(apiVersion, kind)) {
      return Optional.empty();
    }
    String name = tree.path("metadata").path("name").asText("");
    String what = Texts.printable(kind, 80) + (name.isEmpty() ? "" : " " + Texts.quote(name));
    if (kind.equals("Template")
        && tree.path("objects").findValuesAsText("kind").contains("CronJob")) {
      return Optional.of(
          "skipped " + what + " and the CronJob in it: render it first, as with oc process");
    }
    boolean namesake = kind.equals("Job") || kind.equals("CronJob") || kind.equals("JobConfig");
    return Optional.of(
        namesake
            ? "skipped %s: Detent does not take the %s of %s"
                .formatted(what, kind, Texts.printable(apiVersion, 80))
            : "skipped " + what + ": not a kind that Detent runs");
  }

  /**
   * Reads a manifest of any dialect.
   *
   * @param binding a manifest that names another namespace is refused
   */
  public static Result<Manifest> manifest(
      ObjectNode tree, String namespace, boolean binding, MapParser parser) {
    Field root = new Field(tree, new Findings());
    Dialect dialect = Dialect.of(root);
    if (dialect == null) {
      return result(root.open(), null, null);
    }
    ObjectMeta meta = new ObjectMeta(root, namespace, binding);
    Field spec = root.get("spec").required();
    boolean job = root.get("kind").text().equals("Job");
    Manifest manifest =
        switch (dialect) {
          case NATIVE ->
              job ? NativeManifests.job(meta, spec) : NativeManifests.jobConfig(meta, spec);
          case KUBERNETES -> CronJobs.read(meta, spec);
          case FURIKO ->
              job ? FurikoManifests.job(meta, spec, parser) : FurikoManifests.jobConfig(meta, spec);
        };
    if (manifest instanceof JobRequest request) {
      RunValues.checkSize(
          spec,
          List.of(
              request.spec().optionValues(),
              request.spec().substitutions(),
              request.metadata().labels(),
              request.metadata().annotations()));
    }
    checkSize(root, manifest);
    return result(root, manifest, meta.key());
  }

  public static Result<Command> command(ObjectNode tree, @Nullable String fallbackId) {
    Field root = new Field(tree, new Findings());
    return result(root, Commands.read(root, fallbackId), null);
  }

  static void checkSize(Field field, Object record) {
    // Writing a record out costs more than reading it did, and a small tree cannot be too large.
    if (weight(field.node()) > Limits.MANIFEST_BYTES / 16) {
      int bytes = Json.bytes(record).length;
      if (bytes > Limits.MANIFEST_BYTES) {
        field.conflict(
            bytes + " bytes of JSON are more than a manifest's limit of " + Limits.MANIFEST_BYTES);
      }
    }
  }

  /** No character, key or value grows to 16 bytes of a record, with escapes and defaults. */
  private static long weight(JsonNode node) {
    long weight = node.isTextual() ? node.textValue().length() + 1 : 2;
    for (Iterator<String> keys = node.fieldNames(); keys.hasNext(); ) {
      weight += keys.next().length();
    }
    for (JsonNode part : node) {
      weight += weight(part);
    }
    return weight;
  }

  private static <T> Result<T> result(Field root, @Nullable T value, @Nullable Key key) {
    root.refuseUnknown();
    Findings findings = root.findings();
    return new Result<>(
        findings.faults() == 0 ? value : null, key, findings.problems(), findings.warnings());
  }
}
