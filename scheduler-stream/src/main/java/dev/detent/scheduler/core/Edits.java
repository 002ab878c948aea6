package dev.detent.scheduler.core;

import dev.detent.cron.Timetable;
import dev.detent.scheduler.core.State.ActiveJob;
import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.SkipReason;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A JobConfig is created, changed or deleted. A change counts from the moment it is taken. */
final class Edits {
  static final String DELETED = "the JobConfig was deleted";

  private Edits() {}

  static void apply(Turn turn, Input.Apply apply) {
    JobConfig before = turn.config();
    Event.Change change = Event.Change.UNCHANGED;
    if (before == null || !isSame(before, apply.config())) {
      change = before == null ? Event.Change.CREATED : Event.Change.CONFIGURED;
      // What is due now was due under the old manifest, and runs as that said.
      Timekeeping.settle(turn);
      Timekeeping.reportIdle(turn);
      Timetable previous = turn.plan.timetable();
      turn.configure(apply.config(), apply.plan());
      Timekeeping.follow(turn, previous);
      if (turn.plan.disabled() && turn.plan.concurrency().policy() == Concurrency.Policy.POSTPONE) {
        // As with a suspended CronJob. Furiko lets its queue run on, and so does Enqueue.
        Admission.dropWaitingSlots(turn, SkipReason.DISABLED, "the schedule was disabled");
      }
      Retention.prune(turn);
    }
    turn.emit(
        new Event.Accepted(
            turn.key, turn.now, apply.request(), change, turn.nextSlot(), apply.warnings()));
    if (change == Event.Change.CONFIGURED) {
      Admission.drain(turn);
    }
  }

  static void delete(Turn turn, @Nullable String request) {
    if (!turn.configured
        && turn.active.isEmpty()
        && turn.queue.isEmpty()
        && turn.history().kept().isEmpty()) {
      turn.notFound(request, "", "there is no JobConfig " + turn.key);
      return;
    }
    Timekeeping.abandonDue(turn);
    Timekeeping.reportIdle(turn);
    Admission.dropWaitingSlots(turn, SkipReason.DELETED, DELETED);
    for (QueuedJob queued : Admission.take(turn, any -> true)) {
      turn.emit(Outcomes.killedWaiting(turn, queued.job(), "Deleted", DELETED));
      turn.add(new Effect.DropJob(turn.nameOf(queued.job())));
    }
    for (int i = 0; i < turn.active.size(); i++) {
      Admission.kill(turn, i, "Deleted", DELETED);
    }
    for (ActiveJob job : turn.active) {
      Retention.remove(turn, turn.nameOf(job.job()), job.job().uid(turn.uid));
    }
    turn.history().kept().forEach(job -> Retention.remove(turn, job.name(), job.uid()));
    turn.emit(new Event.Deleted(turn.key, turn.now, request));
    turn.plan = Plan.NONE;
    turn.gone = true;
  }

  /** A number in a Pod template can change its Java type on its way through a store. */
  private static boolean isSame(JobConfig a, JobConfig b) {
    return a.equals(b) || Arrays.equals(Json.bytes(a), Json.bytes(b));
  }
}
