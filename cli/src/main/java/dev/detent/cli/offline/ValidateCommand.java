package dev.detent.cli.offline;

import dev.detent.cli.manifests.FilesCommand;
import dev.detent.cli.manifests.Found;
import dev.detent.cli.manifests.Report;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.cli.terminal.Trees;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.Timetable;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.Timetables;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent validate}. */
@CommandLine.Command(
    name = "validate",
    description = {
      "Check manifests, and show each schedule in words with its next slot.",
      "Needs no server. Every fault is reported with its file, line, field and cause."
    },
    footer = {"  detent validate -f examples/", "  helm template my-chart | detent validate -f -"})
public final class ValidateCommand extends FilesCommand {
  /** What {@code -o} prints for one document. */
  record Verdict(
      String file,
      int line,
      @Nullable String name,
      Boolean valid,
      @Nullable String description,
      @Nullable Instant nextSlot,
      List<Problem> problems,
      List<Problem> warnings) {}

  @CommandLine.Option(
      names = {"-o", "--output"},
      paramLabel = "FORMAT",
      description = "json or yaml, for programs.")
  Trees.@Nullable Format format;

  private final Instant now = Instant.now();

  @Override
  protected void run(Report report) throws Failure {
    if (format == null) {
      read(report, found -> print(judge(found)));
    } else {
      try (Trees trees = new Trees(out(), format)) {
        read(report, found -> trees.add(Json.MAPPER.valueToTree(judge(found))));
      }
    }
    if (report.refused() > 0) {
      err().println(Printable.count(report.refused(), "manifest") + " refused.");
    }
  }

  private void print(Verdict verdict) {
    if (verdict.valid()) {
      out()
          .println(
              verdict.name()
                  + " is valid: "
                  + verdict.description()
                  + (verdict.nextSlot() == null ? "" : "; next slot " + verdict.nextSlot()));
    }
  }

  private Verdict judge(Found found) throws Failure {
    Manifest manifest = found.manifest().orElse(null);
    String description = manifest == null ? null : "one Job";
    Instant next = null;
    if (manifest instanceof JobConfig config) {
      ScheduleSpec schedule = config.spec().schedule();
      if (schedule == null) {
        description = "runs only on request";
      } else {
        Timetable timetable = timetable(schedule, config.key());
        description = timetable.schedule().describe() + (schedule.disabled() ? "; disabled" : "");
        next = schedule.disabled() ? null : nextSlot(timetable);
      }
    }
    return new Verdict(
        found.file(),
        found.document().lineOf(""),
        found.name().orElse(null),
        manifest != null,
        description,
        next,
        found.problems(),
        found.warnings());
  }

  /** The slot that the scheduler would wait for, were the JobConfig created now. */
  private @Nullable Instant nextSlot(Timetable timetable) {
    Instant after = now.truncatedTo(ChronoUnit.SECONDS);
    return timetable
        .list(after.plusSeconds(1), Instant.parse("9999-12-31T23:59:59Z"), after, 1)
        .stream()
        .findFirst()
        .orElse(null);
  }

  private static Timetable timetable(ScheduleSpec schedule, Key key) throws Failure {
    try {
      return Timetables.of(schedule, key);
    } catch (ScheduleException e) {
      throw new Failure("Cannot read the schedule of " + key, e);
    }
  }
}
