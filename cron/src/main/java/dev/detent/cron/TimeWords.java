package dev.detent.cron;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** English for the times of day of a cron expression. */
final class TimeWords {
  /** More clock times than this are harder to read than the rule that gives them. */
  private static final int MAX_LISTED = 6;

  private static final long ONLY_ZERO = 1;

  private TimeWords() {}

  static boolean areListed(Times times) {
    return Long.bitCount(times.seconds())
            * Long.bitCount(times.minutes())
            * Long.bitCount(times.hours())
        <= MAX_LISTED;
  }

  static String describe(Times times) {
    if (areListed(times)) {
      List<String> clockTimes = new ArrayList<>();
      for (int at = times.firstFrom(0); at < Seconds.PER_DAY; at = times.firstFrom(at + 1)) {
        String seconds = times.seconds() == ONLY_ZERO ? "" : ":" + twoDigits(at % 60);
        clockTimes.add(clock(at / 3600, at / 60 % 60) + seconds);
      }
      return "at " + Words.list(clockTimes);
    }
    boolean onceAnHour = times.seconds() == ONLY_ZERO && Long.bitCount(times.minutes()) == 1;
    if (onceAnHour && times.minutes() == ONLY_ZERO && step(times.hours(), 24) > 0) {
      return values(times.hours(), 24, "hour");
    }
    int first = Bits.firstFrom(times.hours(), 0);
    int last = last(times.hours());
    int hourStep = step(times.hours(), 24);
    String withinHour = withinHour(times);
    boolean namesMinutes = step(times.minutes(), 60) == 0;
    if (hourStep == 1) {
      return withinHour + (namesMinutes ? " of every hour" : "");
    }
    if (times.hours() == Bits.range(first, last)) {
      String span =
          " from "
              + clock(first, Bits.firstFrom(times.minutes(), 0))
              + " to "
              + clock(last, last(times.minutes()));
      return (onceAnHour ? "every hour" : withinHour) + span;
    }
    return withinHour
        + (namesMinutes ? " of " : " in ")
        + (hourStep > 0
            ? "every " + Words.ordinal(hourStep) + " hour"
            : named(times.hours(), "hour"));
  }

  private static String withinHour(Times times) {
    String minutes = values(times.minutes(), 60, "minute");
    if (times.seconds() == ONLY_ZERO) {
      return minutes;
    }
    String seconds = values(times.seconds(), 60, "second");
    int minuteStep = step(times.minutes(), 60);
    boolean namesSeconds = step(times.seconds(), 60) == 0;
    if (minuteStep == 1) {
      return seconds + (namesSeconds ? " of every minute" : "");
    }
    return seconds
        + (namesSeconds ? " of " : " in ")
        + (minuteStep > 0
            ? "every " + Words.ordinal(minuteStep) + " minute"
            : named(times.minutes(), "minute"));
  }

  private static String values(long bits, int size, String unit) {
    int step = step(bits, size);
    return switch (step) {
      case 0 -> "at " + named(bits, unit);
      case 1 -> "every " + unit;
      default -> "every " + step + " " + unit + "s";
    };
  }

  private static String named(long bits, String unit) {
    return unit
        + (Long.bitCount(bits) > 1 ? "s " : " ")
        + Words.list(Words.runs(bits, Integer::toString));
  }

  /** The step of values that start at 0 and stay evenly spaced as the field wraps, or else 0. */
  private static int step(long bits, int size) {
    int step = size / Long.bitCount(bits);
    long even = 0;
    for (int value = 0; value < size; value += step) {
      even |= 1L << value;
    }
    return even == bits && size % step == 0 && step < size ? step : 0;
  }

  private static int last(long bits) {
    return 63 - Long.numberOfLeadingZeros(bits);
  }

  private static String clock(int hour, int minute) {
    return twoDigits(hour) + ":" + twoDigits(minute);
  }

  private static String twoDigits(int value) {
    return String.format(Locale.ROOT, "%02d", value);
  }
}
