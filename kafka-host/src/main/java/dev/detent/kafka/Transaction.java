package dev.detent.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A stream thread's open transaction, with the hooks that Streams lacks. All times are monotonic.
 */
final class Transaction {
  private static final ThreadLocal<Transaction> OF_THREAD =
      ThreadLocal.withInitial(Transaction::new);

  // A commit costs the brokers more than it costs the thread, which then spends at most a seventh
  // of its time on them. With a fixed interval, slow commits would leave it next to none for work.
  private static final int WORK_PER_COMMIT = 6;

  private final List<Runnable> afterCommit = new ArrayList<>();
  private long release = System.nanoTime();
  private long worthIt = System.nanoTime();
  private long cost;
  private boolean wanted;
  private boolean sealed;

  private Transaction() {}

  static Transaction current() {
    return OF_THREAD.get();
  }

  void holdUntil(Instant time) {
    long wait = Duration.between(Instant.now(), time).toNanos();
    long until = System.nanoTime() + wait;
    if (until - release > 0) {
      release = until;
    }
  }

  void want() {
    wanted = true;
  }

  /** Whether every commit that a task has asked for has been made. */
  boolean isSettled() {
    return !wanted;
  }

  /** The thread has left its group, and may commit nothing more. */
  void seal() {
    sealed = true;
  }

  boolean isSealed() {
    return sealed;
  }

  long millisUntilWorthIt() {
    return TimeUnit.NANOSECONDS.toMillis(worthIt - System.nanoTime());
  }

  void afterCommit(Runnable action) {
    afterCommit.add(action);
  }

  /** Runs one of the requests that make up a commit. */
  void pay(Runnable request) {
    long start = System.nanoTime();
    request.run();
    cost += System.nanoTime() - start;
  }

  void commit(Runnable request) {
    try {
      for (long left; (left = release - System.nanoTime()) > 0; ) {
        LockSupport.parkNanos(left);
      }
      pay(request);
      worthIt =
          System.nanoTime()
              + Math.min(WORK_PER_COMMIT * cost, StreamsTuning.LONGEST_UNCOMMITTED.toNanos());
      afterCommit.forEach(Runnable::run);
    } finally {
      forget();
    }
  }

  void forget() {
    afterCommit.clear();
    cost = 0;
    wanted = false;
  }
}
