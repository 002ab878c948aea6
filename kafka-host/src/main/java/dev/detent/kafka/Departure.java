package dev.detent.kafka;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * An instance's leaving, told to its group first. Streams would flush and close every store before
 * it tells, and nobody fires those partitions meanwhile.
 */
final class Departure {
  // A thread with nothing in its way commits and leaves well within this; past it, Streams' own
  // order is kept.
  private static final Duration PATIENCE = Duration.ofMillis(700);

  private final CountDownLatch threads;
  private volatile boolean asked;

  Departure(int threads) {
    this.threads = new CountDownLatch(threads);
  }

  /** Returns when every thread has left the group, or has had its chance. */
  void ask() {
    asked = true;
    try {
      var unused = threads.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    asked = false;
  }

  boolean isAsked() {
    return asked;
  }

  void left() {
    threads.countDown();
  }
}
