package dev.detent.cli.client;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.cli.terminal.EventLines;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.cli.terminal.Table;
import dev.detent.cli.terminal.Times;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.write.Yamls;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code describe} prints. */
record Description(Client client, PrintWriter out) {
  private static final int LAST_EVENTS = 15;
  private static final int LAST_JOBS = 10;

  void of(JobConfigDetail detail) throws Failure {
    JobConfigStatus config = detail.status();
    field("Name", config.name());
    field("Namespace", config.namespace());
    field("Labels", Column.pairs(config.labels()));
    ScheduleSpec schedule = config.schedule();
    field(
        "Schedule",
        schedule == null
            ? "none; it runs only on request"
            : String.join("; ", schedule.expressions()));
    field("In words", config.description());
    field("Concurrency", Json.name(config.concurrencyPolicy()));
    field("Next slot", Column.nextSlot(config));
    field("Last slot", Column.moment(config.lastSlot()));
    field("Last success", Column.moment(config.lastSuccessAt()));
    field("Paused since", config.paused() == null ? null : Column.moment(config.paused().since()));
    new TreeMap<>(config.conditions())
        .forEach((condition, why) -> field(Json.name(condition), why));
    section("Spec", Yamls.print(detail.manifest().path("spec")).lines().toList());

    if (!detail.jobs().isEmpty()) {
      out.println("\nJobs" + lastOf(detail.jobs(), LAST_JOBS) + ":");
      List<Column<Job>> columns =
          Column.ofJobs().stream().filter(column -> !column.wide()).toList();
      Table table = new Table(Column.headings(columns), true, "  ");
      last(detail.jobs(), LAST_JOBS).forEach(job -> table.add(Column.row(columns, job)));
      table.print(out);
    }
    for (Job failed :
        last(detail.jobs().stream().filter(job -> job.phase() == JobPhase.FAILED).toList(), 1)) {
      lastFailure(failed);
    }
    List<Event> events = eventsOf(config);
    // On their own too, since routine events would soon push them out of sight.
    events("Skipped slots", events.stream().filter(Event.Skipped.class::isInstance).toList());
    events("Rejections", events.stream().filter(Event.Rejected.class::isInstance).toList());
    events("Events", events);
  }

  void of(Job job) throws Failure {
    field("Name", job.name());
    field("Namespace", job.namespace());
    field("JobConfig", job.jobConfig());
    field("Labels", Column.pairs(job.labels()));
    field("Options", Column.pairs(job.options()));
    field("Trigger", Json.name(job.trigger()));
    field("Slot", Column.moment(job.slot()));
    field("Phase", Json.name(job.phase()) + EventLines.why(job.reason(), job.message()));
    field("Started", Column.moment(job.startedAt()));
    field("Finished", Column.moment(job.finishedAt()));
    field("Duration", Column.duration(job));
    JobStatus.Progress progress = job.progress();
    if (progress != null && progress.indexes() > 1) {
      field(
          "Indexes",
          "%d of %d succeeded, %d failed"
              .formatted(progress.succeeded(), progress.indexes(), progress.failed()));
    }
    section("Tasks", job.tasks().stream().flatMap(Description::lines).toList());
    events("Events", client.list(Route.under(job, "events"), Event.class));
  }

  /** What became of the slots from one time to another, both included. */
  void ofSlots(JobConfigDetail detail, Instant from, Instant to) throws Failure {
    List<Event> all = eventsOf(detail.status());
    List<Event> events = all.stream().filter(event -> concerns(event, from, to)).toList();
    events.forEach(event -> out.println(EventLines.line(event)));
    if (events.isEmpty()) {
      out.println(
          "No event is on record for a slot "
              + (from.equals(to) ? "at " + from : "from " + from + " to " + to)
              + ".");
      field(
          "Schedule",
          requireNonNullElse(detail.status().description(), "none; it runs only on request"));
      field("Next slot", Column.nextSlot(detail.status()));
      field(
          "Oldest event",
          all.isEmpty()
              ? null
              : Times.stamp(all.get(0).at()) + "  " + EventLines.summary(all.get(0)));
    }
  }

  private static boolean concerns(Event event, Instant from, Instant to) {
    if (event instanceof Event.Skipped skipped) {
      return !skipped.last().isBefore(from) && !skipped.first().isAfter(to);
    }
    Instant slot = null;
    if (event instanceof Event.Queued queued) {
      slot = queued.slot();
    } else if (event instanceof Event.Started started) {
      slot = started.slot();
    } else if (event instanceof Event.Finished finished) {
      slot = finished.slot();
    }
    return slot != null && !slot.isBefore(from) && !slot.isAfter(to);
  }

  private void lastFailure(Job listed) throws Failure {
    // A list leaves out the tasks' output.
    Job job =
        client
            .find(
                Route.job(new Key(listed.namespace(), listed.name()))
                    .with("jobConfig", listed.jobConfig()),
                Job.class)
            .orElse(listed);
    List<TaskStatus> failed =
        job.tasks().stream().filter(task -> task.phase() != TaskStatus.Phase.SUCCEEDED).toList();
    section(
        "Last failure",
        Stream.concat(
                Stream.of(job.name() + EventLines.why(job.reason(), job.message())),
                last(failed, 1).stream().flatMap(Description::lines))
            .toList());
  }

  private List<Event> eventsOf(JobConfigStatus config) throws Failure {
    return client.list(
        Route.jobConfig(new Key(config.namespace(), config.name())).then("events"), Event.class);
  }

  private static Stream<String> lines(TaskStatus task) {
    return Stream.concat(
        Stream.of(task.name() + " " + EventLines.outcome(task)),
        Printable.output(task.output()).stream());
  }

  private void events(String heading, List<Event> events) {
    section(
        heading + lastOf(events, LAST_EVENTS),
        last(events, LAST_EVENTS).stream()
            .map(event -> Times.stamp(event.at()) + "  " + EventLines.summary(event))
            .toList());
  }

  private void field(String name, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      out.println("%-15s%s".formatted(name + ":", Printable.line(value)));
    }
  }

  private void section(String heading, List<String> lines) {
    if (!lines.isEmpty()) {
      out.println("\n" + heading + ":");
      lines.forEach(line -> out.println("  " + Printable.line(line)));
    }
  }

  private static <T> List<T> last(List<T> items, int count) {
    return items.subList(Math.max(0, items.size() - count), items.size());
  }

  private static String lastOf(List<?> items, int count) {
    return items.size() > count ? " (the last %d of %d)".formatted(count, items.size()) : "";
  }
}
