package dev.detent.executor.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.task.Observation;
import dev.detent.schemas.message.TaskStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A task that has not ended.
 *
 * @param pendingMillis time spent not running, up to {@code since}. It adds up, so a crash loop
 *     meets the pending time-out while one restart of a long run does not
 * @param since when it last began or ceased to run
 * @param startedAt when it first ran
 */
record Attempt(
    String name,
    long createdAt,
    State state,
    long pendingMillis,
    long since,
    @Nullable Long startedAt,
    int restarts,
    Note note,
    @Nullable Stop stop) {

  enum State {
    UNSEEN,
    PENDING,
    RUNNING
  }

  /**
   * Our request that it end.
   *
   * @param timedOut by a time-out of its own, and not because the Job's result is decided
   */
  record Stop(long at, Note why, boolean timedOut, boolean forced) {}

  static Attempt created(String name, long now) {
    return new Attempt(name, now, State.UNSEEN, 0, now, null, 0, Note.NONE, null);
  }

  Attempt waiting(State next, Note why, int restartCount, long now) {
    long from = state == State.RUNNING ? now : since;
    return new Attempt(
        name, createdAt, next, pendingMillis, from, startedAt, restartCount, why, stop);
  }

  Attempt running(Observation.Running seen, long now) {
    boolean already = state == State.RUNNING;
    long from = already ? since : Timeouts.within(seen.since(), since, now);
    return new Attempt(
        name,
        createdAt,
        State.RUNNING,
        pendingMillis + Math.max(0, from - since),
        from,
        requireNonNullElse(startedAt, from),
        seen.restarts(),
        new Note(null, seen.message()),
        stop);
  }

  Attempt stopping(Stop next) {
    return new Attempt(
        name, createdAt, state, pendingMillis, since, startedAt, restarts, note, next);
  }

  long pendingExpiry(Timeouts timeouts) {
    return state == State.RUNNING
        ? Timeouts.NEVER
        : Timeouts.expiry(since - pendingMillis, timeouts.pending());
  }

  long runningExpiry(Timeouts timeouts) {
    return startedAt == null ? Timeouts.NEVER : Timeouts.expiry(startedAt, timeouts.running());
  }

  long dueAt(Timeouts timeouts) {
    if (stop == null) {
      return Math.min(pendingExpiry(timeouts), runningExpiry(timeouts));
    }
    return stop.forced() ? Timeouts.NEVER : Timeouts.expiry(stop.at(), timeouts.force());
  }

  TaskStatus status(Index index) {
    TaskStatus.Phase phase =
        state == State.RUNNING ? TaskStatus.Phase.RUNNING : TaskStatus.Phase.PENDING;
    Note why = stop == null ? note : stop.why();
    return new TaskStatus(
        name,
        index.number(),
        index.attempts(),
        phase,
        Instant.ofEpochMilli(createdAt),
        startedAt == null ? null : Instant.ofEpochMilli(startedAt),
        null,
        null,
        why.reason(),
        why.message(),
        null);
  }
}
