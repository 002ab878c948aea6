package dev.detent.executor.host;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * An incarnation's leave to create tasks. The group accepted a commit of ours after the time
 * confirmed here, so nobody else can own the partition until a session time-out has passed.
 */
final class Lease {
  /** Well inside the group's 6 s session, which runs from a heartbeat up to 250 ms earlier. */
  private static final long TERM_NANOS = Duration.ofSeconds(4).toNanos();

  private final LongSupplier nanoTime;
  private final AtomicBoolean refused = new AtomicBoolean();
  private volatile long expiry;

  Lease(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    expiry = nanoTime.getAsLong();
  }

  /** A record sent at this time has been committed. Records come back in the order sent. */
  void confirm(long sentNanos) {
    expiry = sentNanos + TERM_NANOS;
  }

  boolean holds() {
    boolean holds = expiry - nanoTime.getAsLong() > 0;
    if (!holds) {
      refused.set(true);
    }
    return holds;
  }

  /** Whether a runtime has been turned away since this was last asked. */
  boolean wanted() {
    return refused.getAndSet(false);
  }
}
