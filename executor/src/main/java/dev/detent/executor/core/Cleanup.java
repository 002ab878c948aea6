package dev.detent.executor.core;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Looks after ended tasks: releases each once its outcome is recorded, and removes it later. */
final class Cleanup {
  /**
   * How long an ended Pod keeps its name, even with no history. A fixed name stops a second create
   * only while it is taken, and one may still be on its way: resent after a lost reply, or from an
   * executor that froze just after checking its lease.
   */
  static final long NAME_HOLD_MILLIS = 10_000;

  /** How long a removed Job is remembered, so that a repeated start does nothing. */
  static final long MEMORY_MILLIS = 60_000;

  /** Pods of earlier attempts kept per Job: a Kubernetes Job's default of six retries fits. */
  static final int MAX_EARLIER = 10;

  /** Bounds an index's record when Pods can be created and cannot be deleted. */
  private static final int MAX_REMNANTS = 200;

  private Cleanup() {}

  /** Turns an index's task into a remnant, and returns the index. */
  static Index ended(Draft job, Index index, Attempt task) {
    List<Index.Remnant> remnants = new ArrayList<>(index.remnants());
    remnants.add(new Index.Remnant(index.attempts(), task.name(), job.now, false, false, false));
    if (remnants.size() > MAX_REMNANTS) {
      Index.Remnant oldest = remnants.remove(0);
      job.order(Action.Verb.REMOVE, index, oldest.attempt(), oldest.name());
    }
    Index next =
        new Index(
            index.number(), index.attempts(), index.failures(), null, null, List.copyOf(remnants));
    job.put(next);
    job.order(Action.Verb.RELEASE, next, next.attempts(), task.name());
    return next;
  }

  /** Notes that an attempt has been followed by another. */
  static void superseded(Draft job, int index, int attempt) {
    job.earlier.add(new Job.Earlier(index, attempt));
    if (job.earlier.size() > MAX_EARLIER) {
      Job.Earlier oldest = job.earlier.remove(0);
      job.put(job.index(oldest.index()).changing(oldest.attempt(), Index.Remnant::asUnwanted));
    }
  }

  /** Takes news of a task that is not active. */
  static void observed(Draft job, Index index, TaskId task, Observation seen) {
    Index.Remnant remnant = index.remnant(task.attempt());
    if (seen instanceof Observation.Stray) {
      boolean wanted = remnant != null && !remnant.removing();
      job.order(
          wanted ? Action.Verb.RELEASE : Action.Verb.REMOVE, index, task.attempt(), task.name());
    } else if (remnant != null && seen instanceof Observation.Released) {
      job.put(index.changing(task.attempt(), Index.Remnant::asReleased));
    } else if (remnant != null && remnant.removing() && seen instanceof Observation.Removed) {
      job.put(
          index.withRemnants(index.remnants().stream().filter(r -> !r.equals(remnant)).toList()));
    }
  }

  static void tick(Draft job, Index index) {
    remove(job, index, remnant -> job.now >= remnant.dueAt());
  }

  /** Removes the next stretch of a finished Job's tasks, if that is asked for and due. */
  static void sweep(Draft job) {
    if (job.removal != Job.Removal.ASKED || job.now < job.closedAt + NAME_HOLD_MILLIS) {
      return;
    }
    int end = Math.min(job.opened, job.swept + Lifecycle.SWEEP);
    for (; job.swept < end; job.swept++) {
      remove(job, job.index(job.swept), remnant -> !remnant.removing());
    }
    if (job.swept == job.opened && job.load().remnants() == 0) {
      job.removal = Job.Removal.DONE;
      job.closedAt = job.now;
    }
  }

  /** When a finished Job next needs a tick. */
  static long dueAt(Job job) {
    return switch (job.removal()) {
      case NOT_ASKED -> Timeouts.NEVER;
      case ASKED ->
          job.swept() < job.opened() || job.load().remnants() == 0
              ? job.closedAt() + NAME_HOLD_MILLIS
              : Timeouts.NEVER;
      case DONE -> job.closedAt() + MEMORY_MILLIS;
    };
  }

  private static void remove(Draft job, Index index, Predicate<Index.Remnant> which) {
    List<Index.Remnant> remnants = new ArrayList<>();
    for (Index.Remnant remnant : index.remnants()) {
      boolean goes = which.test(remnant);
      if (goes) {
        job.order(Action.Verb.REMOVE, index, remnant.attempt(), remnant.name());
      }
      remnants.add(goes ? remnant.asRemoving() : remnant);
    }
    job.put(index.withRemnants(remnants));
  }
}
