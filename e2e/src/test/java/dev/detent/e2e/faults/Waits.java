package dev.detent.e2e.faults;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Waiting, for a harness that reports what did not happen and goes on. */
final class Waits {
  /** Far more than any recovery needs, for a machine that is busy with other builds. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private Waits() {}

  /** Whether the condition came true within the limit. */
  static boolean within(Duration limit, BooleanSupplier condition) {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      pass(200);
    }
    return true;
  }

  static void until(String what, BooleanSupplier condition) {
    if (!within(PATIENCE, condition)) {
      throw new AssertionError("Waited " + PATIENCE.toSeconds() + " s in vain until " + what);
    }
  }

  /** Lets a fault last. */
  static void pass(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the run was interrupted");
    }
  }
}
