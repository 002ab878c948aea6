package dev.detent.scheduler.core;

import dev.detent.cron.Timetable;
import dev.detent.scheduler.core.State.ActiveJob;
import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Limits;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.Concurrency.Policy;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The concurrency policy: which Jobs start, which wait, and which give way. */
final class Admission {
  private Admission() {}

  /** Decides a slot that has come. */
  static void slot(Turn turn, Instant slot) {
    Concurrency concurrency = turn.plan.concurrency();
    Policy policy = concurrency.policy();
    if (policy == Policy.POSTPONE || policy == Policy.REPLACE) {
      dropWaitingSlots(turn, SkipReason.SUPERSEDED, "it was still waiting when the next slot came");
    }
    drain(turn);
    JobRef job = JobRef.scheduled(slot);
    if (hasRoom(turn, policy)) {
      start(turn, job, null, false);
      return;
    }
    switch (policy) {
      case ALLOW ->
          turn.skip(
              slot,
              SkipReason.TOO_MANY_ACTIVE,
              Limits.ACTIVE_JOBS + " Jobs are unfinished; is an executor running?");
      case FORBID ->
          turn.skip(slot, SkipReason.CONCURRENCY, blocker(turn) + ", and the policy is Forbid");
      case POSTPONE -> enqueue(turn, new QueuedJob(job, null, pastDeadlineAt(turn, slot)));
      case REPLACE -> enqueue(turn, new QueuedJob(job, null, null));
      case ENQUEUE -> {
        if (isQueueFull(turn)) {
          turn.skip(slot, SkipReason.QUEUE_FULL, queueFull(turn));
        } else {
          enqueue(turn, new QueuedJob(job, null, null));
        }
      }
    }
    drain(turn);
  }

  /** Why a manual run that is due now can neither start nor wait. */
  static Optional<String> obstacle(Turn turn, RunValues values) {
    Policy policy = policyOf(turn, values);
    if (values.startAfter() != null || hasRoom(turn, policy)) {
      return Optional.empty();
    }
    if (policy == Policy.FORBID) {
      return Optional.of(blocker(turn) + ", and the policy is Forbid");
    }
    return policy != Policy.REPLACE && isQueueFull(turn)
        ? Optional.of(queueFull(turn))
        : Optional.empty();
  }

  /** Starts a Job that someone asked for, or has it wait for as long as it takes. */
  static boolean request(Turn turn, JobRef job, @Nullable RunValues values) {
    QueuedJob queued = new QueuedJob(job, values, null);
    if (isDue(queued) && hasRoom(turn, policyOf(turn, values))) {
      start(turn, job, values, false);
      return true;
    }
    enqueue(turn, queued);
    return false;
  }

  /** Starts whatever waits and now can, and makes room for what replaces. */
  static void drain(Turn turn) {
    if (turn.queue.isEmpty()) {
      return;
    }
    turn.queue.replaceAll(queued -> dueIfTime(turn, queued));
    for (QueuedJob late :
        take(turn, queued -> queued.expiresAt() != null && !queued.expiresAt().isAfter(turn.now))) {
      turn.skip(
          late.job().slot(),
          SkipReason.STARTING_DEADLINE,
          "it waited past startingDeadlineSeconds: " + blocker(turn));
    }
    // A place that was cleared for a replacement goes to it, not to a backfill that came earlier.
    startWaiting(turn, queued -> replaces(turn, queued));
    startWaiting(turn, Admission::isDue);
    makeRoom(turn);
  }

  static void dropWaitingSlots(Turn turn, SkipReason reason, String message) {
    for (QueuedJob dropped : take(turn, queued -> queued.job().trigger() == Trigger.SCHEDULE)) {
      turn.skip(dropped.job().slot(), reason, message);
    }
  }

  /** Has the executor stop a Job, which keeps its place until it reports the end. */
  static void kill(Turn turn, int index, String reason, String message) {
    ActiveJob target = turn.active.get(index);
    if (target.killed()) {
      return;
    }
    turn.active.set(index, new ActiveJob(target.job(), target.startedAt(), true));
    String name = turn.nameOf(target.job());
    turn.add(
        new Effect.Invoke(new Invocation.Kill(name, target.job().uid(turn.uid), reason, message)));
    turn.emit(new Event.Killing(turn.key, turn.now, name, reason, message));
  }

  static List<QueuedJob> take(Turn turn, Predicate<QueuedJob> which) {
    List<QueuedJob> taken = turn.queue.stream().filter(which).toList();
    turn.queue.removeIf(which);
    return taken;
  }

  private static void startWaiting(Turn turn, Predicate<QueuedJob> which) {
    for (Iterator<QueuedJob> waiting = turn.queue.iterator(); waiting.hasNext(); ) {
      QueuedJob queued = waiting.next();
      if (which.test(queued) && hasRoom(turn, policyOf(turn, queued.values()))) {
        waiting.remove();
        start(turn, queued.job(), queued.values(), true);
      }
    }
  }

  private static void makeRoom(Turn turn) {
    List<QueuedJob> replacing =
        turn.queue.stream().filter(queued -> replaces(turn, queued)).toList();
    if (replacing.isEmpty()) {
      return;
    }
    int limit = turn.plan.concurrency().maxConcurrency();
    long excess =
        turn.active.stream().filter(job -> !job.killed()).count()
            + Math.min(replacing.size(), limit)
            - limit;
    for (int i = 0; i < turn.active.size() && excess > 0; i++) {
      ActiveJob job = turn.active.get(i);
      // A backfill asks for every one of its slots, so none of them gives way.
      if (!job.killed() && job.job().trigger() != Trigger.BACKFILL) {
        kill(turn, i, "Replaced", "making way for " + turn.nameOf(replacing.get(0).job()));
        excess--;
      }
    }
  }

  private static void start(Turn turn, JobRef job, @Nullable RunValues values, boolean queued) {
    turn.active.add(new ActiveJob(job, turn.now, false));
    turn.add(
        new Effect.Start(
            new Event.Started(
                turn.key, turn.now, turn.nameOf(job), job.uid(turn.uid), job.trigger(), job.slot()),
            values,
            queued));
  }

  private static void enqueue(Turn turn, QueuedJob queued) {
    turn.queue.add(queued);
    JobRef job = queued.job();
    String why = isDue(queued) ? blocker(turn) : "asked for " + job.slot();
    turn.emit(
        new Event.Queued(turn.key, turn.now, turn.nameOf(job), job.trigger(), job.slot(), why));
  }

  private static QueuedJob dueIfTime(Turn turn, QueuedJob queued) {
    RunValues values = queued.values();
    return values != null && values.startAfter() != null && !values.startAfter().isAfter(turn.now)
        ? new QueuedJob(queued.job(), values.due(), null)
        : queued;
  }

  private static boolean isDue(QueuedJob queued) {
    return queued.values() == null || queued.values().startAfter() == null;
  }

  private static boolean replaces(Turn turn, QueuedJob queued) {
    return isDue(queued)
        && queued.job().trigger() != Trigger.BACKFILL
        && policyOf(turn, queued.values()) == Policy.REPLACE;
  }

  private static Policy policyOf(Turn turn, @Nullable RunValues values) {
    return values == null || values.policy() == null
        ? turn.plan.concurrency().policy()
        : values.policy();
  }

  private static boolean hasRoom(Turn turn, Policy policy) {
    return turn.active.size()
        < (policy == Policy.ALLOW ? Limits.ACTIVE_JOBS : turn.plan.concurrency().maxConcurrency());
  }

  /** Backfills and runs asked for later have limits of their own, and crowd out no slot. */
  private static boolean isQueueFull(Turn turn) {
    return turn.queue.stream()
            .filter(queued -> isDue(queued) && queued.job().trigger() != Trigger.BACKFILL)
            .count()
        >= turn.plan.concurrency().maxQueued();
  }

  /** The deadline counts whole seconds, as the Machine's does. */
  private static @Nullable Instant pastDeadlineAt(Turn turn, Instant slot) {
    Timetable timetable = turn.plan.timetable();
    return timetable == null || timetable.startingDeadline() == null
        ? null
        : slot.plus(timetable.startingDeadline()).plusSeconds(1);
  }

  private static String queueFull(Turn turn) {
    return "%s, and the queue is full (maxQueued is %d)"
        .formatted(blocker(turn), turn.plan.concurrency().maxQueued());
  }

  private static String blocker(Turn turn) {
    if (turn.active.isEmpty()) {
      return "an earlier Job was still running";
    }
    String oldest = turn.nameOf(turn.active.get(0).job());
    int others = turn.active.size() - 1;
    return others == 0
        ? oldest + " is still running"
        : oldest + " and " + others + " more are still running";
  }
}
