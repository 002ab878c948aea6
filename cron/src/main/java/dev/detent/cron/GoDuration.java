package dev.detent.cron;

import static dev.detent.cron.ScheduleException.quote;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads durations as Go writes them: {@code 90s}, {@code 1h30m}, {@code 1.5h}. */
final class GoDuration {
  // Go takes both the micro sign and the Greek letter.
  private static final Pattern PART =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)(ns|[u\u00b5\u03bc]s|ms|s|m|h)");

  private GoDuration() {}

  static Duration parse(String text) throws ScheduleException {
    boolean negative = text.startsWith("-");
    String parts = negative || text.startsWith("+") ? text.substring(1) : text;
    if (parts.equals("0")) {
      return Duration.ZERO;
    }
    BigDecimal nanos = BigDecimal.ZERO;
    Matcher part = PART.matcher(parts);
    do {
      if (!part.lookingAt()) {
        throw new ScheduleException(
            quote(text) + " is not a duration such as 90s, 15m or 1h30m; the largest unit is h");
      }
      BigDecimal unit = BigDecimal.valueOf(nanosIn(part.group(2)));
      nanos = nanos.add(new BigDecimal(part.group(1)).multiply(unit));
      part.region(part.end(), parts.length());
    } while (part.regionStart() < parts.length());
    if (nanos.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new ScheduleException("duration " + quote(text) + " is over the limit of 292 years");
    }
    return Duration.ofNanos(negative ? -nanos.longValue() : nanos.longValue());
  }

  private static long nanosIn(String unit) {
    return switch (unit) {
      case "h" -> 3_600_000_000_000L;
      case "m" -> 60_000_000_000L;
      case "s" -> 1_000_000_000L;
      case "ms" -> 1_000_000L;
      case "ns" -> 1L;
      default -> 1_000L;
    };
  }
}
