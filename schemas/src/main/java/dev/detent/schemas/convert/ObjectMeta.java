package dev.detent.schemas.convert;

import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code metadata} of a manifest, which every dialect shares with Kubernetes. */
final class ObjectMeta {
  private static final String LAST_APPLIED = "kubectl.kubernetes.io/last-applied-configuration";

  private final Field root;
  private final Field metadata;
  private final String namespace;

  /**
   * Reads the namespace.
   *
   * @param binding a manifest that names another namespace is refused
   */
  ObjectMeta(Field root, String fallback, boolean binding) {
    this.root = root;
    this.metadata = root.get("metadata").required();
    Field field = metadata.get("namespace");
    namespace = field.text().isEmpty() ? fallback : field.text();
    if (!Key.isNamespace(namespace)) {
      field.refuse(Formats.notPlainName(namespace));
    } else if (binding && !namespace.equals(fallback)) {
      field.refuse(
          "is "
              + Texts.quote(namespace)
              + ", but the namespace "
              + Texts.quote(fallback)
              + " was asked for");
    }
    root.inert("status");
  }

  JobConfig.Metadata ofJobConfig() {
    String name = Formats.name(metadata.get("name"), JobConfig.MAX_NAME);
    JobConfig.Metadata read =
        new JobConfig.Metadata(
            name, namespace, Formats.labels(metadata.get("labels")), annotations());
    if (!metadata.get("ownerReferences").items().isEmpty()) {
      metadata
          .get("ownerReferences")
          .warn(
              "are dropped: the owner will not update or delete this JobConfig, and may undo a suspension of the original");
    }
    if (!metadata.get("finalizers").items().isEmpty()) {
      metadata.get("finalizers").warn("are dropped: deleting this JobConfig waits for nothing");
    }
    acceptServerFields(metadata);
    return read;
  }

  JobRequest.Metadata ofJob() {
    String name = metadata.get("name").ifPresent(Formats::jobName);
    Field generateName = metadata.get("generateName");
    String prefix = name == null ? generateName.ifPresent(Field::nonEmptyText) : null;
    if (name == null && prefix == null) {
      metadata.conflict("needs a name or a generateName");
    } else if (prefix != null
        && !Key.isName(prefix.substring(0, Math.min(prefix.length(), Key.MAX_NAME - 1)) + "x")) {
      generateName.refuse(
          Texts.quote(prefix)
              + " must start with a lower-case letter or a digit, and hold only those, '-' and '.'");
    }
    JobRequest.Metadata read =
        new JobRequest.Metadata(
            name, prefix, namespace, Formats.labels(metadata.get("labels")), annotations());
    acceptServerFields(metadata);
    return read;
  }

  /** Null unless both parts are sound. */
  @Nullable Key key() {
    String name = metadata.node().path("name").asText("");
    return Key.isName(name) && Key.isNamespace(namespace) ? new Key(namespace, name) : null;
  }

  /** Whether a server printed this object, as opposed to someone writing it. */
  boolean isLive() {
    return metadata.get("uid").present()
        || metadata.get("resourceVersion").present()
        || !root.get("status").node().isEmpty();
  }

  /** Whether an imported schedule is off, with the warning that fits a dump. */
  boolean isStopped(Field off) {
    if (off.flag()) {
      return true;
    }
    if (metadata.get("deletionTimestamp").present()) {
      metadata
          .get("deletionTimestamp")
          .warn("the original is being deleted and fires no more, so the schedule is disabled");
      return true;
    }
    if (isLive()) {
      root.warn(Converter.ORIGINALS_KEEP_FIRING);
    }
    return false;
  }

  /** The fields that a server sets, or that it ignores in a template. */
  static void acceptServerFields(Field metadata) {
    metadata.inert(
        "name",
        "namespace",
        "generateName",
        "uid",
        "resourceVersion",
        "generation",
        "creationTimestamp",
        "deletionTimestamp",
        "deletionGracePeriodSeconds",
        "managedFields",
        "selfLink",
        "clusterName",
        "ownerReferences",
        "finalizers");
  }

  private Map<String, String> annotations() {
    Map<String, String> annotations =
        new LinkedHashMap<>(Formats.annotations(metadata.get("annotations")));
    annotations.remove(LAST_APPLIED);
    return annotations.isEmpty() ? Map.of() : Collections.unmodifiableMap(annotations);
  }
}
