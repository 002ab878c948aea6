package dev.detent.cli.client;

import static java.util.Objects.requireNonNull;

import dev.detent.cli.manifests.FileFlags;
import dev.detent.cli.manifests.Found;
import dev.detent.cli.manifests.Report;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** {@code detent delete}. */
@CommandLine.Command(
    name = "delete",
    description = {
      "Delete JobConfigs, which ends their Jobs and removes their Pods.",
      "A Job that has no JobConfig can be deleted too."
    },
    footer = {"  detent delete jobconfig hello report", "  detent delete -f examples/hello.yaml"})
public final class DeleteCommand extends ClientCommand {
  @CommandLine.Parameters(
      paramLabel = "KIND NAME...",
      hideParamSyntax = true,
      completionCandidates = Kind.Words.class,
      description = "The kind is jobconfig or job.")
  List<String> words = new ArrayList<>();

  @CommandLine.Mixin private final FileFlags files = new FileFlags();

  @CommandLine.Option(
      names = "--ignore-not-found",
      description = "Succeed when there is nothing of that name.")
  boolean ignoreNotFound;

  @Override
  int run(Client client) throws Failure {
    List<Target> targets = new ArrayList<>(targets(words));
    if (words.isEmpty() == files.isEmpty()
        || targets.stream().anyMatch(target -> target.kind() == null)) {
      throw wrongUsage("Say what to delete: jobconfig NAME, job NAME or -f FILE.");
    }
    Report report = new Report(err());
    if (!files.isEmpty()) {
      files.read(
          namespace.given(),
          found -> targetOf(found).ifPresentOrElse(targets::add, () -> report.read(found)));
    }
    return Math.max(report.exitCode(), each(targets, target -> delete(client, target)));
  }

  /**
   * A manifest with a fault still names what to delete, unless it is in a namespace other than that
   * asked for.
   */
  private Optional<Target> targetOf(Found found) {
    Kind kind =
        found.document().tree().path("kind").asText().equals("Job") ? Kind.JOB : Kind.JOBCONFIG;
    String own = found.document().tree().at("/metadata/namespace").asText();
    if (namespace.given() != null && !own.isEmpty() && !own.equals(namespace.given())) {
      return Optional.empty();
    }
    return found.name().flatMap(Key::parse).map(key -> new Target(kind, key));
  }

  private Optional<String> delete(Client client, Target target) throws Failure {
    Kind kind = requireNonNull(target.kind());
    try {
      client.delete(kind == Kind.JOB ? Route.job(target.key()) : Route.jobConfig(target.key()));
      return Optional.of(line(kind, target.key(), "deleted"));
    } catch (Refused refused) {
      if (refused.status() != 404 || !ignoreNotFound) {
        throw refused;
      }
      return Optional.empty();
    }
  }
}
