package dev.detent.scheduler.core;

import dev.detent.scheduler.core.State.ActiveJob;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What becomes of Jobs: the executor's reports, and Jobs that end without ever starting. */
final class Outcomes {
  private Outcomes() {}

  static void report(Turn turn, JobStatus status) {
    JobRef job = JobRef.of(status);
    if (!job.uid(turn.uid).equals(status.uid())) {
      // It belongs to a JobConfig that was deleted. Its end is told, and touches nothing.
      eventsOf(turn, status, null).forEach(event -> turn.add(new Effect.Announce(event)));
      turn.gone = turn.isNew();
      return;
    }
    Optional<ActiveJob> found =
        turn.active.stream().filter(active -> active.job().equals(job)).findFirst();
    if (found.isEmpty()) {
      return;
    }
    Instant startedAt = found.get().startedAt();
    JobRecord record = recordOf(turn, job).reported(startedAt, status);
    turn.add(new Effect.SaveJob(record));
    eventsOf(turn, status, startedAt).forEach(turn::emit);
    if (status.phase().finished()) {
      turn.active.remove(found.get());
      if (job.trigger() == Trigger.SCHEDULE) {
        Timekeeping.scheduledJobEnded(turn);
      }
      Retention.keep(turn, record);
      // A due slot may take the place of one that waits, so the queue is left to that step.
      if (!Timekeeping.isDue(turn)) {
        Admission.drain(turn);
      }
    }
  }

  /** Ends a Job that was taken out of the queue, and keeps it in the history. */
  static void endWaiting(Turn turn, JobRef job, String reason, String message) {
    Event.Finished finished = killedWaiting(turn, job, reason, message);
    JobRecord record = recordOf(turn, job).finished(finished);
    turn.add(new Effect.SaveJob(record));
    turn.emit(finished);
    Retention.keep(turn, record);
  }

  static Event.Finished killedWaiting(Turn turn, JobRef job, String reason, String message) {
    return new Event.Finished(
        turn.key,
        turn.now,
        turn.nameOf(job),
        job.uid(turn.uid),
        job.trigger(),
        job.slot(),
        null,
        JobPhase.KILLED,
        reason,
        message,
        0);
  }

  private static JobRecord recordOf(Turn turn, JobRef job) {
    JobRecord stored = turn.stored.job(turn.nameOf(job));
    return stored != null ? stored : JobRecord.of(turn.key, turn.uid, job);
  }

  private static List<Event> eventsOf(Turn turn, JobStatus status, @Nullable Instant startedAt) {
    List<Event> events = new ArrayList<>();
    for (TaskStatus task : status.tasks()) {
      if (task.phase().ended()) {
        events.add(new Event.TaskEnded(turn.key, turn.now, status.job(), task));
      }
    }
    if (status.phase().finished()) {
      events.add(
          new Event.Finished(
              turn.key,
              turn.now,
              status.job(),
              status.uid(),
              status.trigger(),
              status.slot(),
              startedAt,
              status.phase(),
              status.reason(),
              status.message(),
              status.progress().attempts()));
    }
    return events;
  }
}
