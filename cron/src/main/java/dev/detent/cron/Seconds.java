package dev.detent.cron;

import java.time.Instant;
import java.util.Optional;

/** Slots as epoch seconds, which is how this package computes them without allocating. */
final class Seconds {
  /**
   * No such slot. It is later than every slot, so the least of several answers is the right one.
   */
  static final long NONE = Long.MAX_VALUE;

  static final int PER_DAY = 86_400;

  // Slots lie in the years that RFC 3339 can write.
  private static final long FIRST = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  static final long LAST = Instant.parse("9999-12-31T23:59:59Z").getEpochSecond();

  private Seconds() {}

  static long floor(Instant instant) {
    return clamp(instant.getEpochSecond());
  }

  static long ceiling(Instant instant) {
    return clamp(instant.getEpochSecond() + (instant.getNano() > 0 ? 1 : 0));
  }

  static Optional<Instant> toSlot(long second) {
    return second > LAST ? Optional.empty() : Optional.of(Instant.ofEpochSecond(second));
  }

  private static long clamp(long second) {
    return Math.max(FIRST, Math.min(LAST + 1, second));
  }
}
