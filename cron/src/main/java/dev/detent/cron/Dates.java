package dev.detent.cron;

import java.math.BigInteger;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The dates that an expression matches.
 *
 * @param months {@link Bits}, January as 1
 * @param years bit 0 is 1970; null for every year
 */
record Dates(Days days, int months, @Nullable BigInteger years) {
  static final int ALL_MONTHS = (int) Bits.range(1, 12);

  /**
   * A search covers the years of the year field, as in Furiko. Near their end and beyond, it looks
   * this far ahead, as Kubernetes does; eight years is the longest wait for a 29th of February.
   */
  private static final int YEARS_AHEAD = 8;

  private static final int WEEKDAY_OF_EPOCH = 4;

  boolean isEveryDay() {
    return months == ALL_MONTHS && years == null && days.equals(Days.ALL);
  }

  /** The first matching epoch day at or after this one, or {@link Seconds#NONE}. */
  long firstFrom(long epochDay) {
    if (isEveryDay()) {
      return epochDay;
    }
    LocalDate from = LocalDate.ofEpochDay(epochDay);
    int lastYear = Math.max(Field.YEAR.max, from.getYear() + YEARS_AHEAD);
    for (int year = from.getYear(); year <= lastYear; year++) {
      if (years == null || (year >= Field.YEAR.min && years.testBit(year - Field.YEAR.min))) {
        long day = firstInYear(year == from.getYear() ? from : LocalDate.of(year, 1, 1));
        if (day != Seconds.NONE) {
          return day;
        }
      }
    }
    return Seconds.NONE;
  }

  private long firstInYear(LocalDate from) {
    for (int month = Bits.firstFrom(months, from.getMonthValue());
        month <= 12;
        month = Bits.firstFrom(months, month + 1)) {
      LocalDate first = LocalDate.of(from.getYear(), month, 1);
      long start = first.toEpochDay();
      long matches =
          days.inMonth(first.lengthOfMonth(), Math.floorMod(start + WEEKDAY_OF_EPOCH, 7));
      int day = Bits.firstFrom(matches, month == from.getMonthValue() ? from.getDayOfMonth() : 1);
      if (day <= 31) {
        return start + day - 1;
      }
    }
    return Seconds.NONE;
  }
}
