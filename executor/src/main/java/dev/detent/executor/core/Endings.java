package dev.detent.executor.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.task.Observation;
import dev.detent.schemas.manifest.FailureRule;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Records the end of a task, and works out what it means for its index. */
final class Endings {
  /**
   * A success this long before our stop was not caused by it. Pod times are cut to whole seconds,
   * and come from another machine's clock.
   */
  private static final long SKEW_MILLIS = 5000;

  /** An ignored failure uses no attempt, so without a pause it could loop at full speed. */
  private static final long LEAST_IGNORED_DELAY_SECONDS = 1;

  private Endings() {}

  static void ended(Draft job, Index before, Attempt task, Observation.Ended ended) {
    long at = Timeouts.within(ended.at(), task.createdAt(), job.now);
    boolean success = ended.outcome() == Observation.Outcome.SUCCEEDED;
    Attempt.Stop stop = task.stop();
    if (stop != null && success && at + SKEW_MILLIS < stop.at()) {
      stop = null;
    }
    TaskStatus status = status(before, task, ended, stop, at);
    job.tell(status);
    job.existed |= success || ended.startedAt() != null || !ended.exitCodes().isEmpty();
    Index index = Cleanup.ended(job, before, task);
    Results.judgeDeadline(job, at);
    if (status.phase() == TaskStatus.Phase.SUCCEEDED) {
      Results.succeeded(job, index.number());
    } else if (job.decided()) {
      return;
    } else if (stop == null && ended.outcome() == Observation.Outcome.REFUSED) {
      Results.count(job, 1, 1);
      job.decide(
          JobPhase.FAILED,
          new Note(requireNonNullElse(ended.reason(), "Refused"), ended.message()));
    } else {
      // The exit code of a task that we stopped is our doing, so no rule is asked about it.
      FailureRule.Action action =
          stop == null ? FailureRules.match(job.spec(), ended) : FailureRule.Action.COUNT;
      // The true end may be up to a second after a Pod's time, and a retry is never early.
      failed(job, index, status, action, Math.min(job.now, at + 1000));
    }
  }

  private static void failed(
      Draft job, Index index, TaskStatus task, FailureRule.Action action, long at) {
    Note why = explain(task);
    job.note = why;
    if (action == FailureRule.Action.IGNORE) {
      Launches.retry(job, index, at, LEAST_IGNORED_DELAY_SECONDS);
      Results.judgeIgnored(job);
      return;
    }
    int failures = index.failures() + 1;
    Index counted =
        new Index(index.number(), index.attempts(), failures, null, null, index.remnants());
    job.put(counted);
    boolean spent = action != FailureRule.Action.COUNT || failures >= job.spec().maxAttempts();
    Results.failed(job, why, spent, action == FailureRule.Action.FAIL_JOB);
    if (!spent && !job.decided()) {
      Launches.retry(job, counted, at, 0);
    }
  }

  private static Note explain(TaskStatus task) {
    String sentence = "Task %s failed on attempt %d".formatted(task.name(), task.attempt());
    if (task.exitCode() != null && task.exitCode() != 0) {
      sentence += " with exit code " + task.exitCode();
    }
    return new Note(
        requireNonNullElse(task.reason(), "Error"), new Note(null, task.message()).after(sentence));
  }

  private static TaskStatus status(
      Index index, Attempt task, Observation.Ended ended, Attempt.@Nullable Stop stop, long at) {
    TaskStatus.Phase phase;
    if (stop != null) {
      phase = stop.timedOut() ? TaskStatus.Phase.FAILED : TaskStatus.Phase.KILLED;
    } else if (ended.outcome() == Observation.Outcome.SUCCEEDED) {
      phase = TaskStatus.Phase.SUCCEEDED;
    } else {
      phase = TaskStatus.Phase.FAILED;
    }
    Note why = stop == null ? new Note(ended.reason(), ended.message()) : stop.why();
    TaskStatus last = task.status(index);
    Instant startedAt = last.startedAt();
    if (startedAt == null && ended.startedAt() != null) {
      startedAt = Instant.ofEpochMilli(Timeouts.within(ended.startedAt(), task.createdAt(), at));
    }
    Instant endedAt = Instant.ofEpochMilli(at);
    return new TaskStatus(
        task.name(),
        index.number(),
        index.attempts(),
        phase,
        last.createdAt(),
        startedAt,
        startedAt != null && startedAt.isAfter(endedAt) ? startedAt : endedAt,
        ended.exitCodes().isEmpty() ? null : ended.exitCodes().get(0).code(),
        why.reason(),
        why.message(),
        ended.output());
  }
}
