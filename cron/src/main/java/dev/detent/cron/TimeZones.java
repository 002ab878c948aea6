package dev.detent.cron;

import static dev.detent.cron.ScheduleException.quote;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads time zone names. */
public final class TimeZones {
  private static final Set<String> NAMES = Set.copyOf(ZoneId.getAvailableZoneIds());

  /** IANA names that the JDK leaves out of its list. */
  private static final Set<String> SHORT_NAMES = Set.of("EST", "MST", "HST");

  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT)([+-])(?:(\\d{1,2})(?::(\\d\\d))?|(\\d\\d)(\\d\\d))");

  private TimeZones() {}

  /**
   * Reads an IANA name, or UTC or GMT with an offset ({@code +8}, {@code +08:00}, {@code +0800};
   * plus is east). {@code Local} means UTC, so that no host's setting changes a schedule.
   */
  public static ZoneId parse(String name) throws ScheduleException {
    if (NAMES.contains(name) || SHORT_NAMES.contains(name)) {
      return ZoneId.of(name, ZoneId.SHORT_IDS);
    }
    if (name.equals("Local")) {
      return ZoneId.of("UTC");
    }
    Matcher offset = OFFSET.matcher(name);
    if (offset.matches()) {
      return atOffset(offset);
    }
    throw new ScheduleException(
        "unknown time zone "
            + quote(name)
            + spelling(name.strip())
                .map(right -> "; did you mean " + quote(right) + "?")
                .orElse(
                    "; use an IANA name such as Europe/Berlin, or an offset such as UTC+08:00"));
  }

  private static ZoneId atOffset(Matcher offset) throws ScheduleException {
    int hoursGroup = offset.group(2) != null ? 2 : 4;
    String minutes = offset.group(hoursGroup + 1);
    int sign = offset.group(1).equals("-") ? -1 : 1;
    try {
      return ZoneId.ofOffset(
          "UTC",
          ZoneOffset.ofHoursMinutes(
              sign * Integer.parseInt(offset.group(hoursGroup)),
              minutes == null ? 0 : sign * Integer.parseInt(minutes)));
    } catch (DateTimeException e) {
      throw new ScheduleException(
          quote(offset.group()) + " is not an offset from -18:00 to +18:00");
    }
  }

  private static Optional<String> spelling(String name) {
    String upper = name.toUpperCase(Locale.ROOT).replace(' ', '_');
    for (String offset : new String[] {upper, "UTC" + upper}) {
      if (OFFSET.matcher(offset).matches()) {
        return Optional.of(offset);
      }
    }
    return NAMES.stream()
        .filter(known -> ("/" + known.toUpperCase(Locale.ROOT)).endsWith("/" + upper))
        .min(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
  }
}
