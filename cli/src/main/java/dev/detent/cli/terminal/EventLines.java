package dev.detent.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what an event means, in one line. */
public final class EventLines {
  private EventLines() {}

  /** The event's line, and under it the last output of a task that has ended. */
  public static List<String> withOutput(Event event) {
    List<String> lines = new ArrayList<>(List.of(line(event)));
    if (event instanceof Event.TaskEnded ended) {
      lines.addAll(Printable.output(ended.task().output()));
    }
    return lines;
  }

  public static String line(Event event) {
    return Printable.line(Times.stamp(event.at()) + "  " + event.key() + "  " + summary(event));
  }

  /** What happened, without when or to which JobConfig. */
  public static String summary(Event event) {
    if (event instanceof Event.Answer answer) {
      return answer(answer);
    }
    if (event instanceof Event.Skipped skipped) {
      String slots =
          skipped.count() == 1
              ? "slot " + skipped.first()
              : "%d slots from %s to %s"
                  .formatted(skipped.count(), skipped.first(), skipped.last());
      return says("Skipped", slots + why(Json.name(skipped.reason()), skipped.message()));
    }
    if (event instanceof Event.Queued queued) {
      return says(
          "Queued",
          queued.job() + origin(queued.trigger(), queued.slot()) + why(null, queued.message()));
    }
    if (event instanceof Event.Started started) {
      return says("Started", started.job() + origin(started.trigger(), started.slot()));
    }
    if (event instanceof Event.Killing killing) {
      return says("Killing", killing.job() + why(killing.reason(), killing.message()));
    }
    if (event instanceof Event.TaskEnded ended) {
      return says("Task", ended.task().name() + " " + outcome(ended.task()));
    }
    Event.Finished finished = (Event.Finished) event;
    Instant start = finished.startedAt();
    return says(
        Json.name(finished.result()),
        finished.job()
            + (start == null ? "" : " in " + Times.span(Duration.between(start, finished.at())))
            + (finished.attempts() > 1 ? " with " + finished.attempts() + " tasks" : "")
            + why(finished.reason(), finished.message()));
  }

  /** Gives, for example, "failed on attempt 2 with exit code 3". */
  public static String outcome(TaskStatus task) {
    boolean succeeded = task.phase() == TaskStatus.Phase.SUCCEEDED;
    return task.phase().name().toLowerCase(Locale.ROOT)
        + (task.attempt() == 1 && task.phase() != TaskStatus.Phase.FAILED
            ? ""
            : " on attempt " + task.attempt())
        + (succeeded || task.exitCode() == null ? "" : " with exit code " + task.exitCode())
        + (succeeded || saysOnlyExitCode(task) ? "" : why(task.reason(), task.message()));
  }

  private static boolean saysOnlyExitCode(TaskStatus task) {
    return "Error".equals(task.reason()) && task.exitCode() != null && task.message() == null;
  }

  /** Gives " (Reason): message", or as much of that as there is. */
  public static String why(@Nullable String reason, @Nullable String message) {
    return (reason == null ? "" : " (" + reason + ")")
        + (message == null || message.isEmpty() ? "" : ": " + message);
  }

  private static String answer(Event.Answer answer) {
    if (answer instanceof Event.Accepted accepted) {
      return says(Json.name(accepted.change()), next(accepted.nextSlot()));
    }
    if (answer instanceof Event.Rejected rejected) {
      return says(
          "Rejected",
          rejected.problems().stream().map(Problem::toString).collect(Collectors.joining("; ")));
    }
    if (answer instanceof Event.Paused paused) {
      return says("Paused", requireNonNullElse(paused.note(), ""));
    }
    if (answer instanceof Event.Resumed resumed) {
      return says("Resumed", next(resumed.nextSlot()));
    }
    return answer instanceof Event.CommandAccepted accepted
        ? says("Accepted", accepted.message())
        : "Deleted";
  }

  private static String origin(Trigger trigger, Instant slot) {
    return switch (trigger) {
      case SCHEDULE -> " for slot " + slot;
      case BACKFILL -> " to backfill slot " + slot;
      case MANUAL -> " on request";
    };
  }

  private static String next(@Nullable Instant slot) {
    return slot == null ? "no slot ahead" : "next slot " + slot;
  }

  private static String says(String verb, String rest) {
    return (verb + " ".repeat(Math.max(1, 11 - verb.length())) + rest).stripTrailing();
  }
}
