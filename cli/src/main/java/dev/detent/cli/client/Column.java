package dev.detent.cli.client;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.cli.terminal.Times;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column of a list.
 *
 * @param wide shown only by {@code -o wide}
 */
record Column<T>(String heading, boolean wide, Function<T, String> cell) {
  static List<Column<JobConfigStatus>> ofJobConfigs() {
    return List.of(
        new Column<>("NAME", false, JobConfigStatus::name),
        new Column<>(
            "SCHEDULE", false, config -> schedule(config, s -> String.join("; ", s.expressions()))),
        new Column<>("TIME ZONE", false, config -> schedule(config, ScheduleSpec::timeZone)),
        new Column<>("NEXT SLOT", false, Column::nextSlot),
        new Column<>(
            "ACTIVE",
            false,
            config ->
                config.active() + (config.queued() > 0 ? " +" + config.queued() + " queued" : "")),
        new Column<>("LAST RESULT", false, Column::lastResult),
        new Column<>("CONCURRENCY", true, config -> Json.name(config.concurrencyPolicy())),
        new Column<>("LAST SUCCESS", true, config -> ago(config.lastSuccessAt())),
        new Column<>("LABELS", true, config -> pairs(config.labels())),
        new Column<>("IN WORDS", true, config -> requireNonNullElse(config.description(), "")));
  }

  static List<Column<Job>> ofJobs() {
    return List.of(
        new Column<>("NAME", false, Job::name),
        new Column<>("PHASE", false, job -> Json.name(job.phase())),
        new Column<>("TRIGGER", false, job -> Json.name(job.trigger())),
        new Column<>("SLOT", false, job -> Times.stamp(job.slot())),
        new Column<>("DURATION", false, Column::duration),
        new Column<>(
            "TASKS",
            false,
            job -> job.progress() == null ? "0" : Integer.toString(job.progress().attempts())),
        new Column<>("REASON", false, job -> requireNonNullElse(job.reason(), "")),
        new Column<>("JOBCONFIG", true, job -> requireNonNullElse(job.jobConfig(), "")),
        new Column<>("MESSAGE", true, job -> requireNonNullElse(job.message(), "")));
  }

  static <T> List<String> headings(List<Column<T>> columns) {
    return columns.stream().map(Column::heading).toList();
  }

  static <T> List<String> row(List<Column<T>> columns, T item) {
    return columns.stream().map(column -> column.cell().apply(item)).toList();
  }

  static String nextSlot(JobConfigStatus config) {
    if (config.paused() != null) {
      return "paused";
    }
    if (config.schedule() != null && config.schedule().disabled()) {
      return "disabled";
    }
    return moment(config.nextSlot());
  }

  static String duration(Job job) {
    Instant start = job.startedAt();
    return start == null
        ? ""
        : Times.span(Duration.between(start, requireNonNullElse(job.finishedAt(), Instant.now())));
  }

  /** A time, and how far off it is. */
  static String moment(@Nullable Instant time) {
    return time == null ? "" : Times.stamp(time) + " (" + ago(time) + ")";
  }

  static String pairs(Map<String, String> map) {
    return new TreeMap<>(map)
        .entrySet().stream()
            .map(pair -> pair.getKey() + "=" + pair.getValue())
            .collect(Collectors.joining(","));
  }

  private static String lastResult(JobConfigStatus config) {
    if (config.recent().isEmpty()) {
      return "";
    }
    JobConfigStatus.Result last = config.recent().get(config.recent().size() - 1);
    return Json.name(last.result()) + " " + ago(last.at());
  }

  private static String schedule(JobConfigStatus config, Function<ScheduleSpec, String> part) {
    return config.schedule() == null ? "" : part.apply(config.schedule());
  }

  private static String ago(@Nullable Instant time) {
    return time == null ? "" : Times.relative(time, Instant.now());
  }
}
