package dev.detent.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as people type and read them. */
public final class Times {
  /** Which second of its day a plain date stands for. */
  public enum Edge {
    START,
    END
  }

  private Times() {}

  /** Reads RFC 3339, {@code now}, or a date or time with no offset, which is taken in the zone. */
  public static Optional<Instant> parse(String typed, ZoneId zone, Edge edge) {
    String text = typed.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
    try {
      if (text.equals("NOW")) {
        return Optional.of(Instant.now());
      }
      if (!text.matches("\\d{4}-.*")) {
        return Optional.empty();
      }
      if (!text.contains("T")) {
        LocalDate day = LocalDate.parse(text);
        return Optional.of(
            edge == Edge.START
                ? day.atStartOfDay(zone).toInstant()
                : day.plusDays(1).atStartOfDay(zone).toInstant().minusSeconds(1));
      }
      return Optional.of(
          text.matches(".*T.*[-+Z].*")
              ? OffsetDateTime.parse(text).toInstant()
              : LocalDateTime.parse(text).atZone(zone).toInstant());
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Reads "90s", "15m", "1h30m" or "2d". */
  public static Optional<Duration> age(String text) {
    Matcher parts =
        Pattern.compile("(?=.)(\\d{1,5}d)?((?:\\d{1,6}h)?(?:\\d{1,6}m)?(?:\\d{1,9}s)?)")
            .matcher(text);
    return parts.matches()
        ? Optional.of(
            Duration.parse(
                "P"
                    + requireNonNullElse(parts.group(1), "")
                    + (parts.group(2).isEmpty() ? "" : "T" + parts.group(2))))
        : Optional.empty();
  }

  /** RFC 3339 in UTC, to the second. */
  public static String stamp(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  /** Gives "in 4m10s" or "2h5m ago". */
  public static String relative(Instant time, Instant now) {
    Duration distance = Duration.ofSeconds(Math.abs(time.getEpochSecond() - now.getEpochSecond()));
    return time.isAfter(now) ? "in " + span(distance) : span(distance) + " ago";
  }

  /** The two largest units: "250ms", "59s", "4m10s", "3d2h". */
  public static String span(Duration span) {
    if (span.isNegative() || span.isZero()) {
      return "0s";
    }
    if (span.toSeconds() == 0) {
      return span.toMillis() + "ms";
    }
    if (span.toMinutes() == 0) {
      return span.toSeconds() + "s";
    }
    if (span.toHours() == 0) {
      return span.toMinutes() + "m" + unlessZero(span.toSecondsPart(), "s");
    }
    return span.toDays() == 0
        ? span.toHours() + "h" + unlessZero(span.toMinutesPart(), "m")
        : span.toDays() + "d" + unlessZero(span.toHoursPart(), "h");
  }

  private static String unlessZero(int amount, String unit) {
    return amount == 0 ? "" : amount + unit;
  }
}
