package dev.detent.executor.core;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies what a runtime has seen. An observation may be repeated, late, or of an old attempt. */
final class Progress {
  /** The reasons of a Pod on its ordinary way up. They are not worth a status. */
  private static final Set<String> ORDINARY = Set.of("ContainerCreating", "PodInitializing");

  private Progress() {}

  static void observed(Draft job, TaskId id, Observation seen) {
    Index index = job.index(id.index());
    Attempt task = index.active(id.attempt());
    if (task == null) {
      Cleanup.observed(job, index, id, seen);
    } else if (seen instanceof Observation.Ended ended) {
      Endings.ended(job, index, task, ended);
    } else {
      Attempt next = advanced(task, seen, job.now);
      if (!next.equals(task)) {
        update(job, index, task, next);
      }
    }
  }

  private static Attempt advanced(Attempt task, Observation seen, long now) {
    if (seen instanceof Observation.Running running) {
      return task.running(running, now);
    }
    if (seen instanceof Observation.Pending pending) {
      // A former owner's report can arrive late, and a Pod does not go back to its beginning.
      boolean stale =
          task.startedAt() != null && pending.restarts() == 0 && ordinary(pending.reason());
      Note why = new Note(pending.reason(), pending.message());
      return stale ? task : task.waiting(Attempt.State.PENDING, why, pending.restarts(), now);
    }
    if (seen instanceof Observation.NotCreated not && task.state() == Attempt.State.UNSEEN) {
      return task.waiting(Attempt.State.UNSEEN, new Note(not.reason(), not.message()), 0, now);
    }
    return task;
  }

  private static void update(Draft job, Index index, Attempt before, Attempt task) {
    job.put(index.withTask(task));
    job.existed |= task.state() != Attempt.State.UNSEEN;
    job.note = task.note();
    if (isNews(before, task)) {
      job.tell(task.status(index));
    }
    if (task.restarts() > before.restarts()) {
      Results.judgeRestarts(job, task);
    }
  }

  private static boolean isNews(Attempt before, Attempt task) {
    if (task.state() == Attempt.State.RUNNING || before.state() == Attempt.State.RUNNING) {
      return task.state() != before.state() || !task.note().equals(before.note());
    }
    String was = before.note().reason();
    String is = task.note().reason();
    return !Objects.equals(was, is) && !(ordinary(was) && ordinary(is));
  }

  private static boolean ordinary(@Nullable String reason) {
    return reason == null || ORDINARY.contains(reason);
  }
}
