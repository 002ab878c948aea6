package dev.detent.cron;

import static dev.detent.cron.Field.DAY_OF_WEEK;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** English for a cron expression: its times, days, months, years and zone. */
final class CronWords {
  private CronWords() {}

  static String describe(Cron cron) {
    Dates dates = cron.dates();
    List<String> parts = new ArrayList<>();
    parts.add(TimeWords.describe(cron.times()));
    if (!dates.days().equals(Days.ALL)) {
      parts.add(days(dates.days()));
    } else if (TimeWords.areListed(cron.times())) {
      parts.add("every day");
    }
    if (dates.months() != Dates.ALL_MONTHS) {
      parts.add("in " + Words.list(Words.runs(dates.months(), Field.MONTH::nameOf)));
    }
    BigInteger years = dates.years();
    if (years != null) {
      BitSet listed = new BitSet();
      IntStream.range(0, years.bitLength()).filter(years::testBit).forEach(listed::set);
      parts.add("in " + Words.list(Words.runs(listed, bit -> "" + (Field.YEAR.min + bit))));
    }
    String text = String.join(", ", parts);
    return Character.toUpperCase(text.charAt(0)) + text.substring(1) + " (" + cron.zone() + ")";
  }

  private static String days(Days days) {
    long weekdays = 0;
    for (int weekday = 0; weekday < 7; weekday++) {
      if ((days.nth() >>> weekday & Days.EVERY_WEEK) == Days.EVERY_WEEK) {
        weekdays |= 1L << weekday;
      }
    }
    List<String> ofMonth = ofMonth(days, days.nth() & ~(weekdays * Days.EVERY_WEEK));
    List<String> parts = new ArrayList<>();
    if (!ofMonth.isEmpty()) {
      parts.add("on the " + Words.list(ofMonth) + " of the month");
    }
    if (weekdays != 0) {
      // Sunday reads best after Saturday, unless it opens a run such as Sunday to Thursday.
      boolean sundayLast = Bits.has(weekdays, 0) && !Bits.has(weekdays, 1);
      long ordered = sundayLast ? (weekdays & ~1L) | 1L << Field.LATE_SUNDAY : weekdays;
      String names = Words.list(Words.runs(ordered, DAY_OF_WEEK::nameOf));
      parts.add(names.contains(" to ") ? names : "on " + names);
    }
    return String.join(" and also ", parts);
  }

  private static List<String> ofMonth(Days days, long nth) {
    List<String> items = Words.runs(days.numbers() & Days.ALL.numbers(), Words::ordinal);
    if (Bits.has(days.numbers(), Days.LAST)) {
      items.add("last day");
    }
    members(days.nearest() & Days.ALL.numbers())
        .forEach(day -> items.add("weekday nearest the " + Words.ordinal(day)));
    if (Bits.has(days.nearest(), Days.LAST)) {
      items.add("last weekday");
    }
    members(nth)
        .forEach(bit -> items.add(Words.ordinal(bit / 7 + 1) + " " + DAY_OF_WEEK.nameOf(bit % 7)));
    members(days.lastWeekdays()).forEach(day -> items.add("last " + DAY_OF_WEEK.nameOf(day)));
    return items;
  }

  private static IntStream members(long bits) {
    return IntStream.range(0, Long.SIZE).filter(bit -> Bits.has(bits, bit));
  }
}
