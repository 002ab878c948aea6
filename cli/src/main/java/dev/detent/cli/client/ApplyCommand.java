package dev.detent.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.ApplyReply;
import dev.detent.cli.manifests.FilesCommand;
import dev.detent.cli.manifests.Found;
import dev.detent.cli.manifests.Report;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.cli.terminal.Trees;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Texts;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent apply}. */
@CommandLine.Command(
    name = "apply",
    description = {
      "Create or change JobConfigs, and ask for Jobs, from manifests.",
      "Takes Detent, CronJob and Furiko manifests, and returns once the scheduler has answered. If one is rejected the others are still applied, and the exit code is 1."
    },
    footer = {
      "  detent apply -f examples/hello.yaml",
      "  detent apply -f jobs/ --dry-run",
      "  kubectl get cronjobs -A -o yaml | detent apply -f -"
    })
public final class ApplyCommand extends FilesCommand {
  @CommandLine.Option(
      names = "--dry-run",
      description = "Say what would change, and change nothing.")
  boolean dryRun;

  @CommandLine.Option(
      names = {"-o", "--output"},
      paramLabel = "FORMAT",
      description = "json or yaml, for programs.")
  Trees.@Nullable Format format;

  @CommandLine.Mixin private final ServerFlags server = new ServerFlags();

  private final Map<ApplyReply.Outcome, Integer> counts = new EnumMap<>(ApplyReply.Outcome.class);

  @Override
  protected void run(Report report) throws Failure {
    Client client = server.connect(err());
    Batch batch = new Batch(namespace(), dryRun);
    try (Trees trees = format == null ? null : new Trees(out(), format)) {
      BiConsumer<Found, ApplyReply.Result> show =
          (found, result) -> show(found, result, report, trees);
      read(
          report,
          found -> {
            batch.add(found);
            if (batch.isFull()) {
              batch.send(client, show);
              err().println("So far: " + tally() + "...");
            }
          });
      batch.send(client, show);
    }
    int total = counts.values().stream().mapToInt(count -> count).sum();
    if (total > 10 || (total > 1 && report.refused() > 0)) {
      err().println(tally() + (dryRun ? " (dry run)." : "."));
    }
  }

  private void show(Found found, ApplyReply.Result result, Report report, @Nullable Trees trees) {
    counts.merge(result.outcome(), 1, Integer::sum);
    if (trees != null) {
      trees.add(Json.MAPPER.valueToTree(result));
    }
    if (found.manifest().isEmpty()) {
      // It was reported when it was read.
      return;
    }
    if (result.outcome() == ApplyReply.Outcome.REJECTED) {
      // The server's lines are those of the request, not of the user's file.
      report.refuse(
          found, result.problems().stream().map(p -> new Problem(p.field(), p.cause())).toList());
    } else if (result.outcome() == ApplyReply.Outcome.UNANSWERED) {
      report.refuse(found, List.of(new Problem("", String.valueOf(result.message()))));
    } else if (trees == null) {
      print(result);
    }
  }

  private void print(ApplyReply.Result result) {
    out()
        .println(
            Printable.line(
                ("Job".equals(result.kind()) ? "job " : "jobconfig ")
                    + result.namespace()
                    + "/"
                    + result.name()
                    + " "
                    + word(result.outcome())
                    + (dryRun ? " (dry run)" : "")
                    + (result.nextSlot() == null ? "" : "; next slot " + result.nextSlot())));
    for (ApplyReply.Change change : result.changes()) {
      out()
          .println(
              Printable.line(
                  "  " + change.field() + ": " + side(change.from()) + " -> " + side(change.to())));
    }
  }

  private static String side(@Nullable JsonNode value) {
    return value == null ? "(not set)" : Texts.printable(value.toString(), 200);
  }

  private String tally() {
    return counts.entrySet().stream()
        .map(count -> count.getValue() + " " + word(count.getKey()))
        .collect(Collectors.joining(", "));
  }

  private static String word(ApplyReply.Outcome outcome) {
    return outcome.name().toLowerCase(Locale.ROOT);
  }
}
