package dev.detent.cron;

/**
 * The days of a month that an expression matches: any day that one of these {@link Bits} names.
 * Weekdays count from Sunday as 0.
 *
 * @param numbers days by number, with {@link #LAST} for {@code L}
 * @param nearest {@code 15W}, with {@link #LAST} for {@code LW}
 * @param nth {@code 5#3}, at bit {@code 7 * (3 - 1) + 5}; a plain weekday is all five of its bits
 * @param lastWeekdays {@code 5L}
 */
record Days(long numbers, long nearest, long nth, long lastWeekdays) {
  static final int LAST = 0;
  static final Days ALL = new Days(Bits.range(1, 31), 0, 0, 0);

  /** Times a set of weekdays, this gives that set in each of five weeks. */
  static final long EVERY_WEEK = 1L | 1L << 7 | 1L << 14 | 1L << 21 | 1L << 28;

  private static final int SUNDAY = 0;
  private static final int SATURDAY = 6;

  Days or(Days other) {
    Days both =
        new Days(
            numbers | other.numbers,
            nearest | other.nearest,
            nth | other.nth,
            lastWeekdays | other.lastWeekdays);
    boolean all = (both.numbers & ALL.numbers) == ALL.numbers || both.nth == Bits.range(0, 34);
    return all ? ALL : both;
  }

  /** The matching day numbers in a month of this length that starts on this weekday. */
  long inMonth(int length, int firstWeekday) {
    long days = numbers | (Bits.has(numbers, LAST) ? 1L << length : 0);
    for (long rest = nearest; rest != 0; rest &= rest - 1) {
      int day = Long.numberOfTrailingZeros(rest);
      if (day <= length) {
        days |= 1L << nearestWorkday(day == LAST ? length : day, length, firstWeekday);
      }
    }
    for (long rest = nth; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      days |= 1L << (1 + bit / 7 * 7 + Math.floorMod(bit - firstWeekday, 7));
    }
    for (long rest = lastWeekdays; rest != 0; rest &= rest - 1) {
      int weekday = Long.numberOfTrailingZeros(rest);
      days |= 1L << (length - Math.floorMod(firstWeekday + length - 1 - weekday, 7));
    }
    return days & Bits.range(1, length);
  }

  private static int nearestWorkday(int day, int length, int firstWeekday) {
    return switch ((firstWeekday + day - 1) % 7) {
      case SATURDAY -> day == 1 ? day + 2 : day - 1;
      case SUNDAY -> day == length ? day - 2 : day + 1;
      default -> day;
    };
  }
}
