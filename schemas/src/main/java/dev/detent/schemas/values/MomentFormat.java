package dev.detent.schemas.values;

import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.time.temporal.WeekFields;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints a time by the tokens of moment.js, in English. Any other character stands for itself. */
final class MomentFormat {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\[[^\\[\\]]*\\]|\\\\?(?:LTS|LT|L{1,4}|l{1,4}|(?:DDD|[MDdwWQ])o|M{1,4}|D{1,4}|d{1,4}"
              + "|YYYY|YY?|gggg|gg|GGGG|GG|ww?|WW?|HH?|hh?|kk?|mm?|ss?|S{1,9}|ZZ?|[QeEaAxX])");

  private MomentFormat() {}

  static String print(String format, OffsetDateTime time) {
    return TOKEN
        .matcher(format)
        .replaceAll(match -> Matcher.quoteReplacement(token(match.group(), time)));
  }

  private static String token(String token, OffsetDateTime time) {
    if (token.startsWith("[")) {
      return token.substring(1, token.length() - 1);
    }
    if (token.startsWith("\\")) {
      return token.substring(1);
    }
    if (token.endsWith("o")) {
      return ordinal(number(token.substring(0, token.length() - 1), time));
    }
    if (token.startsWith("S")) {
      return padded(time.getNano(), 9).substring(0, token.length());
    }
    return switch (token) {
      case "LT" -> print("h:mm A", time);
      case "LTS" -> print("h:mm:ss A", time);
      case "L" -> print("MM/DD/YYYY", time);
      case "LL" -> print("MMMM D, YYYY", time);
      case "LLL" -> print("LL LT", time);
      case "LLLL" -> print("dddd, LLL", time);
      case "l" -> print("M/D/YYYY", time);
      case "ll" -> print("MMM D, YYYY", time);
      case "lll" -> print("ll LT", time);
      case "llll" -> print("ddd, lll", time);
      case "MMM", "MMMM" -> java(token, time);
      case "dd" -> java("EEE", time).substring(0, 2);
      case "ddd" -> java("EEE", time);
      case "dddd" -> java("EEEE", time);
      case "A" -> time.getHour() < 12 ? "AM" : "PM";
      case "a" -> time.getHour() < 12 ? "am" : "pm";
      case "Z" -> java("xxx", time);
      case "ZZ" -> java("xx", time);
      case "X" -> Long.toString(time.toEpochSecond());
      case "x" -> Long.toString(time.toInstant().toEpochMilli());
      case "DDD" -> Integer.toString(time.getDayOfYear());
      case "DDDD" -> padded(time.getDayOfYear(), 3);
      case "YY", "gg", "GG" -> padded(Math.floorMod(number(token, time), 100), 2);
      default -> padded(number(token, time), token.length());
    };
  }

  private static int number(String token, OffsetDateTime time) {
    return switch (token.charAt(0)) {
      case 'Y' -> time.getYear();
      case 'Q' -> time.get(IsoFields.QUARTER_OF_YEAR);
      case 'M' -> time.getMonthValue();
      case 'D' -> token.equals("DDD") ? time.getDayOfYear() : time.getDayOfMonth();
      case 'd', 'e' -> time.getDayOfWeek().getValue() % 7;
      case 'E' -> time.getDayOfWeek().getValue();
      case 'w' -> time.get(WeekFields.SUNDAY_START.weekOfWeekBasedYear());
      case 'g' -> time.get(WeekFields.SUNDAY_START.weekBasedYear());
      case 'W' -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case 'G' -> time.get(IsoFields.WEEK_BASED_YEAR);
      case 'H' -> time.getHour();
      case 'h' -> (time.getHour() + 11) % 12 + 1;
      case 'k' -> (time.getHour() + 23) % 24 + 1;
      case 'm' -> time.getMinute();
      case 's' -> time.getSecond();
      default -> throw new IllegalArgumentException("not a numeric token: " + token);
    };
  }

  private static String java(String pattern, OffsetDateTime time) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(time);
  }

  private static String padded(int number, int width) {
    String digits = Integer.toString(number);
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }

  private static String ordinal(int number) {
    int last = number % 100 / 10 == 1 ? 0 : number % 10;
    return number + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
  }
}
