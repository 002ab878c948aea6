package dev.detent.cron;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Random;

/** Short ways to write schedules and times, and random expressions. */
final class Fixtures {
  private static final String[] ZONES = {
    "America/New_York", "Europe/London", "America/Havana", "America/Santiago", "Africa/Cairo",
    "Australia/Lord_Howe", "Antarctica/Troll", "Pacific/Chatham", "America/St_Johns", "Pacific/Apia"
  };

  private Fixtures() {}

  static Schedule schedule(String expression) {
    try {
      return Schedule.parse(expression, ZoneId.of("UTC"), "default/backup");
    } catch (ScheduleException e) {
      throw new AssertionError(expression, e);
    }
  }

  static Timetable timetable(String expression) {
    return timetable(schedule(expression));
  }

  static Timetable timetable(Schedule schedule) {
    return new Timetable(schedule, null, null, null, new CatchUp.Latest());
  }

  /** A UTC time, on Friday 1 January 2027 unless it has a date. */
  static Instant at(String time) {
    return LocalDateTime.parse(time.contains("T") ? time : "2027-01-01T" + time)
        .toInstant(ZoneOffset.UTC);
  }

  static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  static ZoneId zoneWithClockChanges(Random random) {
    return ZoneId.of(pick(random, ZONES));
  }

  /** A time up to a day before a clock change, of 2010 to 2024 where the zone had one. */
  static Instant beforeClockChange(Random random, ZoneId zone) {
    Instant day = at("2010-06-01T00:00").plus(Duration.ofDays(random.nextInt(15 * 365)));
    Instant change = zone.getRules().previousTransition(day).getInstant();
    return change.minusSeconds(random.nextInt(random.nextBoolean() ? 86_400 : 7200) - 3600);
  }

  /** A field of stars, values, ranges, steps and lists. */
  static String field(Random random, int min, int max) {
    int low = min + random.nextInt(max - min);
    int high = low + 1 + random.nextInt(max - low);
    int step = 2 + random.nextInt(4);
    return pick(
        random,
        "*",
        "*/" + step,
        "" + low,
        low + "-" + high,
        low + "-" + high + "/" + step,
        low + "," + high);
  }
}
