package dev.detent.schemas.convert;

import dev.detent.schemas.Nearest;
import dev.detent.schemas.manifest.Manifest;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The families of manifest that Detent takes. */
enum Dialect {
  NATIVE,
  KUBERNETES,
  FURIKO;

  private List<String> versions() {
    return switch (this) {
      case NATIVE -> List.of(Manifest.API_VERSION);
      case KUBERNETES -> List.of("batch/v1", "batch/v1beta1", "batch/v2alpha1");
      case FURIKO -> List.of("execution.furiko.io/v1alpha1");
    };
  }

  private List<String> kinds() {
    return this == KUBERNETES ? List.of("CronJob") : List.of("JobConfig", "Job");
  }

  /** Whether an object is plainly someone else's, rather than one of ours with a slip in it. */
  static boolean isForeign(String apiVersion, String kind) {
    if (kind.isEmpty() || apiVersion.contains("{{") || kind.contains("{{")) {
      return false;
    }
    String group = apiVersion.substring(0, Math.max(0, apiVersion.indexOf('/')));
    if (group.startsWith("detent") || group.equals("execution.furiko.io")) {
      return false;
    }
    if (group.equals("batch")) {
      return kind.equals("Job");
    }
    boolean builtIn = !group.contains(".");
    if (kind.equals("Job") && !apiVersion.isEmpty()) {
      return builtIn || Nearest.of(apiVersion, allVersions()).isEmpty();
    }
    boolean likeOurs = Nearest.of(kind, List.of("CronJob", "JobConfig", "Job")).isPresent();
    return !likeOurs || (!builtIn && Nearest.of(apiVersion, allVersions()).isEmpty());
  }

  /** Null once the manifest's apiVersion or kind has been refused. */
  static @Nullable Dialect of(Field root) {
    Field apiVersion = root.get("apiVersion");
    Field kind = root.get("kind");
    String version = apiVersion.nonEmptyText();
    String name = kind.nonEmptyText();
    for (Dialect dialect : values()) {
      if (dialect.versions().contains(version)) {
        kind.oneOf(dialect.kinds().toArray(String[]::new));
        return kind.sound() ? dialect : null;
      }
    }
    List<String> fitting =
        Arrays.stream(values())
            .filter(dialect -> dialect.kinds().contains(name))
            .map(dialect -> dialect.versions().get(0))
            .toList();
    apiVersion.oneOf((fitting.isEmpty() ? allVersions() : fitting).toArray(String[]::new));
    return null;
  }

  private static List<String> allVersions() {
    return Arrays.stream(values()).flatMap(dialect -> dialect.versions().stream()).toList();
  }
}
