package dev.detent.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Bounded waits. */
final class Wait {
  private Wait() {}

  static void until(Instant time) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(Duration.between(Instant.now(), time).toNanos());
  }

  /** Whether the condition came true by the deadline. */
  static boolean by(Instant deadline, Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      if (Instant.now().isAfter(deadline)) {
        return false;
      }
      Thread.sleep(100);
    }
    return true;
  }

  static void upTo(Duration limit, String what, Callable<Boolean> condition) throws Exception {
    if (!by(Instant.now().plus(limit), condition)) {
      throw new BenchmarkException(
          "Waited %d s in vain for %s.".formatted(limit.toSeconds(), what));
    }
  }

  static double millisBetween(Instant from, Instant to) {
    return (to.getEpochSecond() - from.getEpochSecond()) * 1e3
        + (to.getNano() - from.getNano()) / 1e6;
  }

  static double secondsSince(Instant start) {
    return millisBetween(start, Instant.now()) / 1e3;
  }
}
