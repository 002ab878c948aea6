package dev.detent.cron;

import static dev.detent.cron.Seconds.PER_DAY;

import java.util.BitSet;
import java.util.List;

/**
 * Counts the slots of cron expressions without visiting each. Time is cut into pieces in which no
 * member's date or offset changes; in a piece, each member marks its seconds a minute at a time.
 */
final class SlotCounter {
  /** Room before a piece's first second, for the start of the minute that it lies in. */
  private static final int MARGIN = Long.SIZE;

  private SlotCounter() {}

  /** The slot {@code first} and those that follow it up to {@code until}. */
  static Slots run(Union union, long first, long until) {
    long count = 1;
    long last = first;
    long start = first < until ? union.firstFrom(first + 1) : Seconds.NONE;
    while (start <= until) {
      long end = until + 1;
      for (Cron member : union.members()) {
        end = Math.min(end, endOfPiece(member, start));
      }
      BitSet slots = marks(union.members(), start, (int) (end - start));
      // A piece starts at a slot, which no member marks if it stands in for a skipped time.
      slots.set(0);
      count += slots.cardinality();
      last = start + slots.length() - 1;
      start = union.firstFrom(end);
    }
    return Slots.of(first, last, count);
  }

  private static long endOfPiece(Cron member, long start) {
    Stretch stretch = Stretch.around(start, member.zone().getRules());
    long midnight = start + PER_DAY - Math.floorMod(start + stretch.offset(), PER_DAY);
    return Math.min(
        midnight, start < stretch.endOfRepeat() ? stretch.endOfRepeat() : stretch.end());
  }

  private static BitSet marks(List<Cron> members, long start, int length) {
    long[] words = new long[(MARGIN + length) / Long.SIZE + 2];
    for (Cron member : members) {
      Stretch stretch = Stretch.around(start, member.zone().getRules());
      long wallTime = start + stretch.offset();
      long day = Math.floorDiv(wallTime, PER_DAY);
      boolean repeated = member.fixedHours() && start < stretch.endOfRepeat();
      if (!repeated && member.dates().firstFrom(day) == day) {
        mark(words, member.times(), Math.floorMod(wallTime, PER_DAY), length);
      }
    }
    return BitSet.valueOf(words).get(MARGIN, MARGIN + length);
  }

  private static void mark(long[] words, Times times, int secondOfDay, int length) {
    for (int minute = secondOfDay / 60; minute * 60 < secondOfDay + length; minute++) {
      if (times.matchesMinute(minute)) {
        int position = MARGIN + minute * 60 - secondOfDay;
        int shift = position % Long.SIZE;
        words[position / Long.SIZE] |= times.seconds() << shift;
        // In two shifts, as one of 64 places would shift nothing.
        words[position / Long.SIZE + 1] |= times.seconds() >>> 1 >>> (Long.SIZE - 1 - shift);
      }
    }
  }
}
