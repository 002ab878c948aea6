package dev.detent.executor.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.message.JobPhase;

/** Ends tasks: gracefully, and by force if they outstay their grace period. */
final class Stops {
  private Stops() {}

  /** Applies a task's own time-outs. */
  static void tick(Draft job, Index index) {
    Attempt task = index.task();
    Timeouts timeouts = job.header.timeouts();
    if (task == null || job.now < task.dueAt(timeouts)) {
      return;
    }
    Attempt.Stop stop = task.stop();
    if (stop != null) {
      String sentence = requireNonNullElse(stop.why().message(), "Stopped");
      Note why = new Note(stop.why().reason(), sentence + " (deleted by force)");
      stop(job, index, task, new Attempt.Stop(stop.at(), why, stop.timedOut(), true));
      return;
    }
    Note why;
    if (task.pendingExpiry(timeouts) <= task.runningExpiry(timeouts)) {
      String sentence = "The pending time-out of %d s passed".formatted(timeouts.pending());
      if (task.state() == Attempt.State.UNSEEN) {
        sentence += " before the task could be created";
      }
      why = new Note("PendingTimeout", task.note().after(sentence));
    } else {
      String sentence = "The running time-out of %d s passed".formatted(timeouts.running());
      why = new Note("RunningTimeout", task.note().after(sentence));
    }
    stop(job, index, task, new Attempt.Stop(job.now, why, true, false));
  }

  /** Stops the next stretch of a decided Job's tasks. */
  static void sweep(Draft job, Job.Verdict verdict) {
    // The Job's own message may be long, and is not repeated for each of thousands of tasks.
    Note why =
        verdict.phase() == JobPhase.SUCCEEDED
            ? new Note("NotNeeded", "The Job had already succeeded")
            : new Note(
                verdict.phase() == JobPhase.KILLED ? verdict.note().reason() : "JobFailed",
                "Stopped with its Job");
    int end = Math.min(job.opened, job.swept + Lifecycle.SWEEP);
    for (; job.swept < end; job.swept++) {
      Index index = job.index(job.swept);
      Attempt task = index.task();
      if (task != null && task.stop() == null) {
        stop(job, index, task, new Attempt.Stop(job.now, why, false, false));
      }
    }
  }

  private static void stop(Draft job, Index index, Attempt task, Attempt.Stop stop) {
    Attempt next = task.stopping(stop);
    job.put(index.withTask(next));
    job.order(
        stop.forced() ? Action.Verb.FORCE_STOP : Action.Verb.STOP,
        index,
        index.attempts(),
        task.name());
    if (stop.timedOut()) {
      job.tell(next.status(index));
    }
  }
}
