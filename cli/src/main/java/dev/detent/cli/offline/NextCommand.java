package dev.detent.cli.offline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.cli.terminal.BaseCommand;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Times;
import dev.detent.cli.terminal.Trees;
import dev.detent.cron.Schedule;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.TimeZones;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent next}. */
@CommandLine.Command(
    name = "next",
    description = {
      "Print the next slots of a schedule expression.",
      "Needs no server. The schedule in words goes to standard error."
    },
    footer = {
      "  detent next '*/15 9-17 * * MON-FRI'",
      "  detent next 'H 2 * * *' --name ops/backup --time-zone Europe/Berlin",
      "  detent next @daily --from 2027-03-27 --count 3 -o json"
    })
public final class NextCommand extends BaseCommand {
  /** The same shape as the API's answer. */
  private static JsonNode answer(List<Instant> slots, Schedule schedule) {
    ObjectNode tree = Json.MAPPER.createObjectNode();
    slots.stream().map(Instant::toString).forEach(tree.putArray("next")::add);
    return tree.put("description", schedule.describe());
  }

  @CommandLine.Parameters(
      arity = "1..*",
      paramLabel = "EXPRESSION",
      hideParamSyntax = true,
      description = "In quotes, so that the shell leaves it alone.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = {"-z", "--time-zone"},
      paramLabel = "ZONE",
      description = "Such as Europe/Berlin or UTC+08:00. Default: UTC.")
  String timeZone = ScheduleSpec.DEFAULT_TIME_ZONE;

  @CommandLine.Option(
      names = "--name",
      paramLabel = "[NAMESPACE/]NAME",
      description = "The JobConfig from whose name H takes its values.")
  String name = "";

  @CommandLine.Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Slots later than this time or date. Default: now.")
  String from = "now";

  @CommandLine.Option(
      names = {"-c", "--count"},
      paramLabel = "N",
      description = "How many. Default: 5.")
  int count = 5;

  @CommandLine.Option(
      names = {"-o", "--output"},
      paramLabel = "FORMAT",
      description = "json or yaml, for programs.")
  Trees.@Nullable Format format;

  @Override
  public Integer call() throws Failure {
    if (words.size() > 1) {
      throw wrongUsage("Put the expression in quotes, as in: detent next '*/5 * * * *'");
    }
    ZoneId zone;
    Schedule schedule;
    try {
      zone = TimeZones.parse(timeZone);
      schedule =
          Schedule.parse(
              words.get(0), zone, name.contains("/") ? name : Key.DEFAULT_NAMESPACE + "/" + name);
    } catch (ScheduleException e) {
      throw new Failure(e.getMessage());
    }
    List<Instant> slots =
        schedule.next(
            time("--from", from, zone, Times.Edge.START), within("--count", count, 1, 100_000));
    if (format != null) {
      try (Trees trees = new Trees(out(), format, Trees.Shape.ONE)) {
        trees.add(answer(slots, schedule));
      }
      return 0;
    }
    err().println(schedule.describe() + (slots.isEmpty() ? "; it has no slot ahead" : ""));
    boolean utc = zone.normalized().equals(ZoneOffset.UTC);
    DateTimeFormatter local =
        DateTimeFormatter.ofPattern("'  'EEE yyyy-MM-dd HH:mm:ss xxx", Locale.ROOT).withZone(zone);
    slots.forEach(slot -> out().println(slot + (utc ? "" : local.format(slot))));
    return 0;
  }
}
