package dev.detent.cron;

import static dev.detent.cron.Field.DAY_OF_MONTH;
import static dev.detent.cron.Field.DAY_OF_WEEK;
import static dev.detent.cron.ScheduleException.quote;

import java.math.BigInteger;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the seven fields of a cron expression, and applies the either-day rule. */
record CronParser(List<String> fields, String name, boolean anyStep) {
  private static final Pattern NEAREST = Pattern.compile("(\\d+|[Ll])[Ww]");
  private static final Pattern LAST_WEEKDAY = Pattern.compile("(\\w+)[Ll]");
  private static final Pattern NTH_WEEKDAY = Pattern.compile("(\\w+)#(.*)");
  private static final Days NO_DAYS = new Days(0, 0, 0, 0);

  Cron parse(ZoneId zone) throws ScheduleException {
    Times times = new Times(bits(Field.SECOND), bits(Field.MINUTE), (int) bits(Field.HOUR));
    Dates dates = new Dates(days(), (int) bits(Field.MONTH), years());
    List<String> hours = items(Field.HOUR);
    return new Cron(times, dates, hours.size() > 1 || !FieldParser.isStar(hours.get(0)), zone);
  }

  /** A starred day field leaves the choice to the other. If neither is, either may match. */
  private Days days() throws ScheduleException {
    Days byNumber = NO_DAYS;
    for (String item : items(DAY_OF_MONTH)) {
      byNumber = byNumber.or(dayOfMonth(item));
    }
    Days byWeekday = NO_DAYS;
    for (String item : items(DAY_OF_WEEK)) {
      byWeekday = byWeekday.or(dayOfWeek(item));
    }
    if (isStarred(DAY_OF_MONTH)) {
      return byWeekday;
    }
    return isStarred(DAY_OF_WEEK) ? byNumber : byNumber.or(byWeekday);
  }

  private Days dayOfMonth(String item) throws ScheduleException {
    if (item.equalsIgnoreCase("L")) {
      return new Days(1L << Days.LAST, 0, 0, 0);
    }
    Matcher nearest = NEAREST.matcher(item);
    if (nearest.matches()) {
      String day = nearest.group(1);
      return new Days(
          0, 1L << (day.equalsIgnoreCase("L") ? Days.LAST : DAY_OF_MONTH.value(day)), 0, 0);
    }
    return new Days(parser(DAY_OF_MONTH).bits(item), 0, 0, 0);
  }

  private Days dayOfWeek(String item) throws ScheduleException {
    Matcher last = LAST_WEEKDAY.matcher(item);
    if (last.matches()) {
      return new Days(0, 0, 0, weekday(last.group(1)));
    }
    Matcher nth = NTH_WEEKDAY.matcher(item);
    if (nth.matches()) {
      if (!nth.group(2).matches("[1-5]")) {
        throw DAY_OF_WEEK.refusal(quote(item) + " needs a week from 1 to 5 after the #");
      }
      return new Days(0, 0, weekday(nth.group(1)) << (7 * (Integer.parseInt(nth.group(2)) - 1)), 0);
    }
    return new Days(0, 0, parser(DAY_OF_WEEK).bits(item) * Days.EVERY_WEEK, 0);
  }

  private static long weekday(String text) throws ScheduleException {
    return 1L << (DAY_OF_WEEK.value(text) % 7);
  }

  private @Nullable BigInteger years() throws ScheduleException {
    if (fields.get(Field.YEAR.position).equals("*")) {
      return null;
    }
    BigInteger years = BigInteger.ZERO;
    for (int year : parser(Field.YEAR).values(items(Field.YEAR)).stream().toArray()) {
      years = years.setBit(year - Field.YEAR.min);
    }
    return isStarred(Field.YEAR) ? null : years;
  }

  private boolean isStarred(Field field) throws ScheduleException {
    return items(field).stream().anyMatch(FieldParser::isEveryValue);
  }

  private List<String> items(Field field) throws ScheduleException {
    return parser(field).items(fields.get(field.position));
  }

  private long bits(Field field) throws ScheduleException {
    return parser(field).bits(fields.get(field.position));
  }

  private FieldParser parser(Field field) {
    return new FieldParser(field, name, anyStep);
  }
}
