package dev.detent.executor.core;

import dev.detent.schemas.Versioned;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One index of a Job, which runs one task at a time.
 *
 * @param attempts tasks made, and so the number of the latest
 * @param failures those that count toward {@code maxAttempts}
 * @param task the one that has not ended
 */
public record Index(
    int number,
    int attempts,
    int failures,
    @Nullable Attempt task,
    @Nullable Retry retry,
    List<Remnant> remnants)
    implements Versioned {

  /**
   * The wait for the next attempt. Those that are due and wait for room form a list through {@code
   * next}, which keeps the Job's summary small however many they are.
   */
  record Retry(long at, boolean ready, @Nullable Integer next) {}

  /**
   * An ended task whose Pod, or saved output, is still there.
   *
   * @param unwanted it goes before the Job does, to bound the number kept
   * @param removing its removal has been ordered
   */
  record Remnant(
      int attempt,
      String name,
      long endedAt,
      boolean released,
      boolean unwanted,
      boolean removing) {
    long dueAt() {
      return unwanted && !removing ? endedAt + Cleanup.NAME_HOLD_MILLIS : Timeouts.NEVER;
    }

    Remnant asReleased() {
      return new Remnant(attempt, name, endedAt, true, unwanted, removing);
    }

    Remnant asUnwanted() {
      return new Remnant(attempt, name, endedAt, released, true, removing);
    }

    Remnant asRemoving() {
      return new Remnant(attempt, name, endedAt, released, unwanted, true);
    }
  }

  static Index unopened(int number) {
    return new Index(number, 0, 0, null, null, List.of());
  }

  /** The given attempt, if it has not ended. */
  @Nullable Attempt active(int attempt) {
    return attempt == attempts ? task : null;
  }

  @Nullable Remnant remnant(int attempt) {
    return remnants.stream().filter(r -> r.attempt() == attempt).findAny().orElse(null);
  }

  Index withTask(Attempt next) {
    return new Index(number, attempts, failures, next, retry, remnants);
  }

  Index withRetry(@Nullable Retry next) {
    return new Index(number, attempts, failures, task, next, remnants);
  }

  Index withRemnants(List<Remnant> next) {
    return new Index(number, attempts, failures, task, retry, List.copyOf(next));
  }

  Index changing(int attempt, UnaryOperator<Remnant> change) {
    return withRemnants(
        remnants.stream().map(r -> r.attempt() == attempt ? change.apply(r) : r).toList());
  }

  long dueAt(Timeouts timeouts) {
    long due = task == null ? Timeouts.NEVER : task.dueAt(timeouts);
    if (retry != null && !retry.ready()) {
      due = Math.min(due, retry.at());
    }
    for (Remnant remnant : remnants) {
      due = Math.min(due, remnant.dueAt());
    }
    return due;
  }
}
