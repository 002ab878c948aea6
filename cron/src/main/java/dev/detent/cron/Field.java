package dev.detent.cron;

import static dev.detent.cron.ScheduleException.quote;

import java.time.DayOfWeek;
import java.time.Month;
import java.util.Locale;
import java.util.regex.Pattern;

/** The seven fields of a cron expression, in order, and the values that each takes. */
enum Field {
  SECOND(0, "second", 0, 59),
  MINUTE(1, "minute", 0, 59),
  HOUR(2, "hour", 0, 23),
  DAY_OF_MONTH(3, "day-of-month", 1, 31),
  MONTH(4, "month", 1, 12),
  DAY_OF_WEEK(5, "day-of-week", 0, 6),
  YEAR(6, "year", 1970, 2099);

  /** Sunday's other number. It may be written, but no open range runs up to it. */
  static final int LATE_SUNDAY = 7;

  private static final Pattern NUMBER = Pattern.compile("\\+?0*\\d{1,18}");

  final int position;

  /** Part of the key that {@code H} hashes, so it can never change. */
  final String label;

  final int min;
  final int max;

  Field(int position, String label, int min, int max) {
    this.position = position;
    this.label = label;
    this.min = min;
    this.max = max;
  }

  /** Reads a number or a name. */
  int value(String text) throws ScheduleException {
    int highest = this == DAY_OF_WEEK ? LATE_SUNDAY : max;
    if (isNumber(text)) {
      long value = Long.parseLong(text);
      if (value < min || value > highest) {
        throw refusal(value + " is outside " + min + "-" + highest);
      }
      return (int) value;
    }
    boolean named = this == MONTH || this == DAY_OF_WEEK;
    for (int value = min; named && value <= max; value++) {
      String name = nameOf(value);
      if (text.equalsIgnoreCase(name) || text.equalsIgnoreCase(name.substring(0, 3))) {
        return value;
      }
    }
    String orName = named ? " or a name such as " + nameOf(1).substring(0, 3) : "";
    throw refusal(quote(text) + " is not a number from " + min + " to " + highest + orName);
  }

  /** The English name of a month or weekday; the number in any other field. */
  String nameOf(int value) {
    String name =
        switch (this) {
          case MONTH -> Month.of(value).name();
          case DAY_OF_WEEK -> DayOfWeek.SUNDAY.plus(value).name();
          default -> Integer.toString(value);
        };
    return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT);
  }

  ScheduleException refusal(String cause) {
    return new ScheduleException(label + " " + cause);
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }
}
