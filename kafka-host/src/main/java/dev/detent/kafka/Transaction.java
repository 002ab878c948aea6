package dev.detent.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A stream thread's open transaction, with the two hooks that Streams lacks. */
final class Transaction {
  private static final ThreadLocal<Transaction> OF_THREAD =
      ThreadLocal.withInitial(Transaction::new);

  private final List<Runnable> afterCommit = new ArrayList<>();

  // On the monotonic clock, so that a clock which is set back cannot hold the thread.
  private long releaseNanos = System.nanoTime();

  private Transaction() {}

  static Transaction current() {
    return OF_THREAD.get();
  }

  /**
   * Keeps the commit back, and so every record from {@code read_committed} consumers, until this
   * system time.
   */
  void holdUntil(Instant time) {
    long wait = Duration.between(Instant.now(), time).toNanos();
    long release = System.nanoTime() + wait;
    if (release - releaseNanos > 0) {
      releaseNanos = release;
    }
  }

  void afterCommit(Runnable action) {
    afterCommit.add(action);
  }

  void awaitRelease() {
    for (long left; (left = releaseNanos - System.nanoTime()) > 0; ) {
      LockSupport.parkNanos(left);
    }
  }

  void ended(boolean committed) {
    if (committed) {
      afterCommit.forEach(Runnable::run);
    }
    afterCommit.clear();
  }
}
