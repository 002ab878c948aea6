package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.pick;
import static dev.detent.cron.Fixtures.schedule;
import static org.assertj.core.api.Assertions.assertThat;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SchedulePropertiesTest {
  /** Walks the clock a minute at a time, and applies the daylight-saving rule as it is written. */
  @Property(seed = "3", tries = 400)
  void nextFindsEveryMatchAroundAClockChangeAndNothingElse(@ForAll long seed) {
    Random random = new Random(seed);
    ZoneId zone = Fixtures.zoneWithClockChanges(random);
    Instant from = Fixtures.beforeClockChange(random, zone);
    String minutes = Fixtures.field(random, 0, 59);
    String hours =
        random.nextBoolean() ? Fixtures.field(random, 0, 23) : pick(random, "0", "1", "2", "23");
    Instant until = from.plus(Duration.ofDays(2));

    List<Instant> expected = new ArrayList<>();
    Instant first = Instant.ofEpochSecond(from.getEpochSecond() / 60 * 60 + 60);
    for (Instant time = first; !time.isAfter(until); time = time.plusSeconds(60)) {
      if (fires(time.atZone(zone), minutes, hours)) {
        expected.add(time);
      }
    }

    Schedule schedule = schedule("TZ=%s %s %s * * *".formatted(zone, minutes, hours));
    List<Instant> slots = schedule.next(from, expected.size() + 1);
    assertThat(slots.subList(0, expected.size())).isEqualTo(expected);
    assertThat(slots.get(expected.size())).isAfter(until);
  }

  @Property(seed = "4", tries = 300)
  void cronUtilsAgreesWhereItsDialectIsTheSame(@ForAll long seed) {
    Random random = new Random(seed);
    boolean byWeekday = random.nextBoolean();
    String expression =
        String.join(
            " ",
            Fixtures.field(random, 0, 59),
            Fixtures.field(random, 0, 23),
            byWeekday ? "*" : Fixtures.field(random, 1, 28),
            Fixtures.field(random, 1, 12),
            byWeekday ? pick(random, "1-5", "2", "1,4,6", "3-6") : "*");
    ExecutionTime theirs =
        ExecutionTime.forCron(
            new com.cronutils.parser.CronParser(
                    CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX))
                .parse(expression));
    Instant from = at("00:00").plusSeconds(random.nextInt(100_000_000));

    assertThat(schedule(expression).next(from))
        .as(expression)
        .isEqualTo(theirs.nextExecution(from.atZone(ZoneOffset.UTC)).map(ZonedDateTime::toInstant));
  }

  private static boolean fires(ZonedDateTime time, String minutes, String hours) {
    boolean shown = matches(time.toLocalDateTime(), minutes, hours);
    if (hours.startsWith("*")) {
      return shown;
    }
    LocalDateTime skipped = time.minusMinutes(1).toLocalDateTime().plusMinutes(1);
    for (; skipped.isBefore(time.toLocalDateTime()); skipped = skipped.plusMinutes(1)) {
      shown |= matches(skipped, minutes, hours);
    }
    return shown && time.equals(time.withEarlierOffsetAtOverlap());
  }

  private static boolean matches(LocalDateTime time, String minutes, String hours) {
    return matches(time.getHour(), hours) && matches(time.getMinute(), minutes);
  }

  private static boolean matches(int value, String field) {
    for (String item : field.split(",", -1)) {
      String[] stepped = item.replace("*", "0-59").split("/", -1);
      String[] bounds = stepped[0].split("-", -1);
      int low = Integer.parseInt(bounds[0]);
      int step = stepped.length > 1 ? Integer.parseInt(stepped[1]) : 1;
      if (value >= low
          && value <= Integer.parseInt(bounds[bounds.length - 1])
          && (value - low) % step == 0) {
        return true;
      }
    }
    return false;
  }
}
