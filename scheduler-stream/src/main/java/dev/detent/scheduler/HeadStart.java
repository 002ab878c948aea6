package dev.detent.scheduler;

import java.time.Duration;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongSupplier;

/**
 * When an instance begins on a slot's starts. It writes them in an open transaction just ahead of
 * the slot, and commits at the slot: the work, and the wait for the thread to wake, then make
 * nobody late. Tasks share a transaction, so they must all begin together, and the first to ask
 * decides.
 */
final class HeadStart {
  // The requests that come before a commit: the records, then the offsets.
  private static final long BASE_MILLIS = 25;

  // A firing costs less in a larger bunch, which shares its batches and flushes. This covers
  // what 2,000 take on a busy machine, and about what 100,000 do on a quiet one. Too little is only
  // late.
  private static final double MILLIS_PER_ROOT_OF_FIRINGS = 4;

  // Under a second, so that it never holds up an earlier slot. The thread reads no input meanwhile,
  // but it takes a bunch of 48,000 to reach this, and one that size keeps it much of that anyway.
  static final long MAX_MILLIS = 900;

  // A bunch that is further off may yet grow, and every task looks again within this time.
  private static final long DECIDED_WITHIN_MILLIS = 6000;

  private final ConcurrentNavigableMap<Long, Long> beginnings = new ConcurrentSkipListMap<>();

  /** Slots are whole seconds; any other timer is housekeeping. */
  static boolean maybeSlot(long time) {
    return time % 1000 == 0;
  }

  /** How long each of the instance's tasks may work on a slot that has begun. */
  Duration share(long due, int tasks) {
    return Duration.ofMillis(due - beginnings.getOrDefault(due, due)).dividedBy(Math.max(1, tasks));
  }

  /**
   * When to begin on the timers that are set for {@code due}.
   *
   * @param firings about how many there are on this instance
   */
  long beginAt(long due, LongSupplier firings, long now) {
    if (!maybeSlot(due) || due <= now || due - now > DECIDED_WITHIN_MILLIS) {
      return due;
    }
    Long decided = beginnings.get(due);
    if (decided != null) {
      return decided;
    }
    beginnings.headMap(now).clear();
    return beginnings.computeIfAbsent(due, time -> time - millisFor(firings.getAsLong()));
  }

  private static long millisFor(long firings) {
    return Math.min(
        MAX_MILLIS,
        BASE_MILLIS + Math.round(MILLIS_PER_ROOT_OF_FIRINGS * Math.sqrt((double) firings)));
  }
}
