package dev.detent.cli.client;

import dev.detent.cli.manifests.NamespaceFlag;
import dev.detent.cli.terminal.Trees;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What a list covers, and how it is printed. */
final class ListFlags {
  enum Format {
    TABLE,
    WIDE,
    NAME,
    JSON,
    YAML;

    /** As it is typed, for shell completion. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @CommandLine.Option(
      names = {"-A", "--all-namespaces"},
      description = "Cover every namespace.")
  boolean allNamespaces;

  @CommandLine.Option(
      names = {"-l", "--selector"},
      paramLabel = "LABELS",
      description = "Such as team=data,tier!=test or 'env in (a,b)'.")
  @Nullable String selector;

  @CommandLine.Option(
      names = {"-w", "--watch"},
      description = "Go on printing what changes.")
  boolean watch;

  @CommandLine.Option(
      names = {"-o", "--output"},
      paramLabel = "FORMAT",
      description = "wide, name, json or yaml.")
  Format format = Format.TABLE;

  @CommandLine.Option(
      names = "--chunk-size",
      paramLabel = "N",
      description = "How many to fetch with each request. Default: 500.")
  int chunkSize = 500;

  /** Null for every namespace. */
  @Nullable String scope(NamespaceFlag namespace) {
    return allNamespaces ? null : namespace.orDefault();
  }

  Route narrow(Route route) {
    return route.with("labelSelector", selector).with("limit", chunkSize);
  }

  /** Present for the formats that programs read. */
  Optional<Trees.Format> tree() {
    return switch (format) {
      case JSON -> Optional.of(Trees.Format.JSON);
      case YAML -> Optional.of(Trees.Format.YAML);
      default -> Optional.empty();
    };
  }

  String nothing(String what, NamespaceFlag namespace) {
    return "There are no "
        + what
        + (selector == null ? "" : " with those labels")
        + (allNamespaces ? "." : " in the namespace " + namespace.orDefault() + ".");
  }
}
