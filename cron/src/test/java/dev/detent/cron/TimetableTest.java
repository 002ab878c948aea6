package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.pick;
import static dev.detent.cron.Fixtures.schedule;
import static dev.detent.cron.Fixtures.timetable;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimetableTest {
  private static final Instant NOON = at("12:00");

  @Test
  void aYearOfEverySecondIsCountedThroughItsClockChanges() throws ScheduleException {
    Schedule everySecond = schedule("TZ=America/New_York * * * * * * *");
    Schedule fixedHours = schedule("TZ=America/New_York * * 0-23 * * * *");
    Schedule union = Schedule.union(List.of(fixedHours, schedule("* * * * *")));
    Instant end = at("2028-01-01T12:00");
    long year = 365L * 86_400;

    assertThat(timetable(everySecond).between(NOON, end, NOON))
        .contains(new Slots(at("12:00:01"), end, year));
    assertThat(timetable(fixedHours).between(NOON, end, NOON).map(Slots::count))
        .contains(year - 3600);
    assertThat(timetable(union).between(NOON, end, NOON).map(Slots::count))
        .contains(year - 3600 + 60);
  }

  @Test
  void bothBoundsAreIncluded() {
    Timetable bounded =
        new Timetable(schedule("@hourly"), at("02:00"), at("04:00"), null, new CatchUp.Latest());

    assertThat(bounded.between(at("00:00"), NOON, NOON))
        .contains(new Slots(at("02:00"), at("04:00"), 3));
    assertThat(bounded.between(at("04:00"), NOON, NOON)).isEmpty();
    assertThat(bounded.list(Instant.MIN, Instant.MAX, NOON, 9))
        .containsExactly(at("02:00"), at("03:00"), at("04:00"));
  }

  @Test
  void aListIncludesBothEndsAndStopsAtItsLimit() {
    assertThat(timetable("@hourly").list(at("01:00"), at("02:00"), NOON, 9))
        .containsExactly(at("01:00"), at("02:00"));
    assertThat(timetable("@hourly").list(at("01:00:00.5"), NOON, NOON, 1))
        .containsExactly(at("02:00"));
  }

  @Test
  void theGridOfEveryExtendsBothWaysFromItsAnchor() {
    Timetable every = timetable("@every 5h");

    assertThat(every.list(at("00:00"), at("17:00"), NOON, 9))
        .containsExactly(at("02:00"), at("07:00"), NOON, at("17:00"));
    assertThat(every.between(NOON, at("23:00"), NOON))
        .contains(new Slots(at("17:00"), at("22:00"), 2));
  }

  @Test
  void aRelativeScheduleHasNoSlotsOfItsOwn() {
    assertThat(timetable("continuously").between(at("00:00"), NOON, NOON)).isEmpty();
    assertThat(timetable("continuously").list(at("00:00"), NOON, NOON, 9)).isEmpty();
  }

  @Property(seed = "5", tries = 400)
  void countingAgreesWithVisitingEachSlot(@ForAll long seed) throws ScheduleException {
    Random random = new Random(seed);
    ZoneId zone = Fixtures.zoneWithClockChanges(random);
    List<Schedule> members = new ArrayList<>();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      members.add(
          schedule(
              "TZ=%s %s %s %s * * %s *"
                  .formatted(
                      random.nextInt(3) > 0 ? zone : Fixtures.zoneWithClockChanges(random),
                      pick(random, "0", "59", "0,31", "*/20"),
                      Fixtures.field(random, 0, 59),
                      pick(random, "0", "2", "0-2", "*", Fixtures.field(random, 0, 23)),
                      pick(random, "*", "*", "0", "1-6"))));
    }
    Timetable timetable = timetable(Schedule.union(members));
    Instant after =
        Fixtures.beforeClockChange(random, zone).minusSeconds(random.nextInt(2) * 86_400L);
    Instant until = after.plusSeconds(random.nextInt(3 * 86_400));

    List<Instant> slots = timetable.list(after.plusSeconds(1), until, after, Integer.MAX_VALUE);

    assertThat(timetable.between(after, until, after))
        .isEqualTo(
            slots.stream()
                .findFirst()
                .map(first -> new Slots(first, slots.get(slots.size() - 1), slots.size())));
  }
}
