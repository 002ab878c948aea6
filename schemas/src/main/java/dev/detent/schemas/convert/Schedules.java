package dev.detent.schemas.convert;

import static java.util.Objects.requireNonNull;

import dev.detent.cron.Schedule;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.TimeZones;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneOffsetTransitionRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks a schedule's parts, each at the field where the user wrote it. */
final class Schedules {
  /**
   * From here, {@code SAMPLE_YEARS} put a clock change on each of the dates that it can fall on.
   */
  private static final int FIRST_SAMPLE_YEAR = 2030;

  private static final int SAMPLE_YEARS = 12;

  private static final Pattern ZONE_PREFIX =
      Pattern.compile("\\s*(?:CRON_)?TZ=(\\S*)(.*)", Pattern.DOTALL);

  private static final Pattern SPACES = Pattern.compile("\\s+", Pattern.UNICODE_CHARACTER_CLASS);

  /** As many as a schedule may unite, checked before any is parsed. */
  private static final int MAX_EXPRESSIONS = 100;

  private Schedules() {}

  /** The fields of {@code expression} or {@code expressions}, of which there must be one. */
  static List<Field> expressionFields(Field owner) {
    Field one = owner.get("expression");
    Field many = owner.get("expressions").atMost(MAX_EXPRESSIONS);
    if (many.items().isEmpty()) {
      return many.present() && !many.sound() ? List.of() : List.of(one.required());
    }
    if (!one.text().isEmpty()) {
      owner.conflict("has both expression and expressions; keep one");
    }
    return many.items();
  }

  static String zone(Field field) {
    String name = field.text().isEmpty() ? ScheduleSpec.DEFAULT_TIME_ZONE : field.text();
    try {
      TimeZones.parse(name);
      return name;
    } catch (ScheduleException e) {
      field.refuse(e.getMessage());
      return ScheduleSpec.DEFAULT_TIME_ZONE;
    }
  }

  /** The expressions, respelt and with single spaces. */
  static List<String> expressions(
      List<Field> fields, UnaryOperator<String> respell, String zone, Key key) {
    List<String> expressions = new ArrayList<>();
    List<Schedule> members = new ArrayList<>();
    for (Field field : fields) {
      String expression = respell.apply(field.required().text());
      try {
        Schedule schedule = Schedule.parse(expression, TimeZones.parse(zone), key.toString());
        if (schedule.next(Instant.EPOCH).isEmpty()
            && !expression.toLowerCase(Locale.ROOT).contains("triggered")) {
          field.warn("names a date that never comes, so it will never fire");
        }
        members.add(schedule);
      } catch (ScheduleException e) {
        field.refuse(e.getMessage());
      }
      expressions.add(SPACES.matcher(expression).replaceAll(" ").strip());
    }
    try {
      if (members.size() > 1) {
        Schedule.union(members);
      }
    } catch (ScheduleException e) {
      requireNonNull(fields.get(0).parent()).conflict(e.getMessage());
    }
    return List.copyOf(expressions);
  }

  static void checkWindow(Field notBefore, Field notAfter) {
    Instant from = notBefore.optionalTime();
    Instant to = notAfter.optionalTime();
    if (from != null && to != null && notBefore.sound() && notAfter.sound() && to.isBefore(from)) {
      notAfter.refuse("is earlier than notBefore, so no slot could ever count");
    }
  }

  static boolean hasZonePrefix(String expression) {
    return ZONE_PREFIX.matcher(expression).matches();
  }

  /** Warns when a fixed hour falls in a clock change, where the original is skipped or doubled. */
  static void warnOfClockChanges(
      Field field, String expression, String zone, Key key, String original) {
    Matcher prefix = ZONE_PREFIX.matcher(expression);
    boolean prefixed = prefix.matches();
    String bare = (prefixed ? prefix.group(2) : expression).strip();
    List<String> words = List.of(bare.split(" ", -1));
    boolean fixedHour =
        words.size() >= 5
            ? !words.get(words.size() == 7 ? 2 : 1).matches("[*?](/.*)?")
            : bare.matches("(?i)@(?!hourly|every).*");
    try {
      List<ZoneOffsetTransitionRule> changes =
          TimeZones.parse(prefixed ? prefix.group(1) : zone).getRules().getTransitionRules();
      if (!fixedHour || changes.isEmpty()) {
        return;
      }
      Schedule wallTimes = Schedule.parse(bare, ZoneOffset.UTC, key.toString());
      List<String> effects = new ArrayList<>();
      if (meetsAny(wallTimes, changes, ZoneOffsetTransition::isGap)) {
        effects.add("skips it in spring");
      }
      if (meetsAny(wallTimes, changes, ZoneOffsetTransition::isOverlap)) {
        effects.add("runs it twice in autumn");
      }
      if (!effects.isEmpty()) {
        field.warn(
            "has a slot in the hour when the clocks change; it runs once on that day, where %s %s"
                .formatted(original, String.join(" and ", effects)));
      }
    } catch (ScheduleException e) {
      field.refuse(e.getMessage());
    }
  }

  private static boolean meetsAny(
      Schedule wallTimes,
      List<ZoneOffsetTransitionRule> changes,
      Predicate<ZoneOffsetTransition> kind) {
    for (int year = FIRST_SAMPLE_YEAR; year < FIRST_SAMPLE_YEAR + SAMPLE_YEARS; year++) {
      for (ZoneOffsetTransitionRule rule : changes) {
        ZoneOffsetTransition change = rule.createTransition(year);
        LocalDateTime first =
            change.isGap() ? change.getDateTimeBefore() : change.getDateTimeAfter();
        Instant start = first.toInstant(ZoneOffset.UTC);
        Instant end = start.plus(change.getDuration().abs());
        if (kind.test(change)
            && wallTimes.next(start.minusSeconds(1)).filter(end::isAfter).isPresent()) {
          return true;
        }
      }
    }
    return false;
  }
}
