package dev.detent.executor.pod;

import java.util.concurrent.TimeUnit;

/** Spaces requests evenly, after a burst of up to one second's worth. Times are in nanoseconds. */
final class RateLimit {
  private static final long BURST = TimeUnit.SECONDS.toNanos(1);

  private final long spacing;
  private long next;

  /** Takes 0 for no limit. */
  RateLimit(int perSecond, long now) {
    spacing = perSecond == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / perSecond;
    next = now - BURST;
  }

  long nanosLeft(long now) {
    return Math.max(0, next - now);
  }

  void take(long now) {
    notBefore(now - BURST + spacing);
    next += spacing;
  }

  /** For a server that asks to be left alone. No burst follows the pause. */
  void notBefore(long time) {
    if (time - next > 0) {
      next = time;
    }
  }
}
