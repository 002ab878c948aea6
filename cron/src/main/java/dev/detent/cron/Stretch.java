package dev.detent.cron;

import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * The time between two clock changes of a zone, in epoch seconds, {@code end} excluded.
 *
 * @param jump how far the clocks went forward at {@code start}; negative if they went back
 */
record Stretch(long start, long end, int offset, int jump) {

  static Stretch around(long second, ZoneRules rules) {
    Instant instant = Instant.ofEpochSecond(second);
    ZoneOffsetTransition before = rules.previousTransition(instant.plusSeconds(1));
    ZoneOffsetTransition after = rules.nextTransition(instant);
    long end = after == null ? Seconds.NONE : after.toEpochSecond();
    if (before == null) {
      return new Stretch(Long.MIN_VALUE, end, rules.getOffset(instant).getTotalSeconds(), 0);
    }
    int offset = before.getOffsetAfter().getTotalSeconds();
    int jump = offset - before.getOffsetBefore().getTotalSeconds();
    return new Stretch(before.toEpochSecond(), end, offset, jump);
  }

  /** The first instant of this stretch whose wall time the clocks have not shown before. */
  long endOfRepeat() {
    return start + Math.max(0, -jump);
  }
}
