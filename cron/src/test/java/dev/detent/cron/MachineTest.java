package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.schedule;
import static dev.detent.cron.Fixtures.timetable;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.cron.Action.PassedOver;
import dev.detent.cron.Action.Reason;
import dev.detent.cron.Action.Start;
import dev.detent.cron.Action.TickLater;
import dev.detent.cron.Action.TooEarly;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class MachineTest {
  private static final CatchUp LATEST = new CatchUp.Latest();

  @Test
  void anHourlyScheduleMeetsEarlyRepeatedAndLateTicks() {
    MachineHost host = new MachineHost(timetable("0 * * * *"));

    expect(host.enable(at("00:15")), host, 2, later("01:00", 1));
    expect(host.enable(at("00:16")), host, 2);
    expect(host.tick(1, at("00:59:58")), host, 3, later("01:00", 2));
    expect(host.tick(2, at("00:59:59.500")), host, 3, new TooEarly(at("01:00")));
    expect(host.tick(2, at("00:59:59.980")), host, 6, start(4, "01:00"), later("02:00", 3));
    assertThat(host.machine.lastRewind()).isEqualTo(at("01:00"));
    expect(host.tick(2, at("01:00:01")), host, 6);
    expect(host.rewind(at("01:05")), host, 6);
    expect(
        host.tick(3, at("05:30")),
        host,
        9,
        passed("02:00", "04:00", 3, Reason.SUPERSEDED),
        start(7, "05:00"),
        later("06:00", 4));
    expect(host.disable(), host, 10);
    expect(host.tick(4, at("06:00")), host, 10);
  }

  @Test
  void anIntervalCountsFromTheLastRewindThroughEdits() {
    MachineHost host = new MachineHost(timetable("with 10m interval"));

    expect(host.enable(at("00:00")), host, 2, later("00:10", 1));
    expect(host.tick(1, at("00:10")), host, 3, start(3, "00:10"));
    expect(host.rewind(at("00:13")), host, 5, later("00:23", 2));
    expect(host.edit(timetable("with 5m interval"), at("00:15")), host, 6, later("00:18", 3));
    expect(host.edit(timetable("triggered"), at("00:16")), host, 7);
    expect(host.rewind(at("00:39")), host, 7);
    expect(host.edit(timetable("with 5m interval"), at("00:40")), host, 8, later("00:40", 5));
  }

  @Test
  void aRunningJobIsAwaitedUntilTheScheduleStopsBeingRelative() {
    MachineHost host = MachineHost.enabled(timetable("with 10m interval"), "00:00");
    host.tick(at("00:10"));

    expect(host.edit(timetable("with 1s interval"), at("00:11")), host, 3);
    expect(host.edit(timetable("@hourly"), at("00:12")), host, 5, later("01:00", 2));
  }

  @Test
  void aLateTickAppliesTheDeadlineAndThenTheLimit() {
    Timetable all =
        new Timetable(schedule("@hourly"), null, null, Duration.ofHours(4), new CatchUp.All(2));
    MachineHost host = MachineHost.enabled(all, "00:15");

    assertThat(host.tick(at("07:00:00.900")))
        .containsExactly(
            passed("01:00", "02:00", 2, Reason.DEADLINE),
            start(3, "03:00"),
            start(4, "04:00"),
            passed("05:00", "07:00", 3, Reason.CATCH_UP_LIMIT),
            later("08:00", 2));
  }

  @Test
  void aDueTickSurvivesAnEditAndNoPastSlotOfTheNewScheduleFires() {
    MachineHost host = MachineHost.enabled(timetable("0 6 * * *"), "00:00");

    assertThat(host.edit(timetable("0 9 * * *"), at("12:00")))
        .containsExactly(start(3, "06:00"), later("2027-01-02T09:00", 2));
  }

  @Test
  void everyKeepsItsGridThroughLatenessAndEditsThatLeaveItEqual() {
    MachineHost host = MachineHost.enabled(timetable("@every 10m"), "00:03:00.400");
    Timetable bounded = new Timetable(schedule("@every 600s"), null, at("09:00"), null, LATEST);

    assertThat(host.tick(at("00:19"))).containsExactly(start(3, "00:13"), later("00:23", 2));
    assertThat(host.edit(bounded, at("00:20"))).isEmpty();
    assertThat(host.edit(timetable("@every 1h"), at("00:21"))).containsExactly(later("01:21", 3));
  }

  @Test
  void aClockThatStepsBackRepeatsNoSlot() {
    MachineHost host = MachineHost.enabled(timetable("@hourly"), "00:15");
    host.tick(at("01:00"));
    host.disable();

    assertThat(host.enable(at("00:30"))).containsExactly(later("02:00", 3));
  }

  @Test
  void continuouslyFiresAtMostOnceASecond() {
    MachineHost host = MachineHost.enabled(timetable("continuously"), "00:00");

    assertThat(host.tick(at("00:00"))).containsExactly(start(3, "00:00"));
    assertThat(host.rewind(at("00:00"))).containsExactly(later("00:00:01", 2));
  }

  @Test
  void aRelativeSlotPastItsDeadlineRewindsByItself() {
    Timetable strict =
        new Timetable(schedule("with 10m interval"), null, null, Duration.ZERO, LATEST);
    MachineHost host = MachineHost.enabled(strict, "00:00");

    assertThat(host.tick(at("00:10:01")))
        .containsExactly(passed("00:10", "00:10", 1, Reason.DEADLINE), later("00:20:01", 2));
    assertThat(host.tick(at("00:20:01.999"))).containsExactly(start(5, "00:20:01"));
  }

  @Test
  void aRelativeScheduleKeepsWithinItsBoundsAndGoesOnWhenTheyAreLifted() {
    MachineHost host =
        new MachineHost(
            new Timetable(schedule("with 10m interval"), at("01:00"), at("01:05"), null, LATEST));

    assertThat(host.enable(at("00:00"))).containsExactly(later("01:00", 1));
    host.tick(at("01:00"));
    assertThat(host.rewind(at("01:01"))).isEmpty();
    assertThat(host.edit(timetable("with 10m interval"), at("01:02")))
        .containsExactly(later("01:11", 2));
  }

  private static void expect(
      List<Action> actions, MachineHost host, long generation, Action... expected) {
    assertThat(actions).containsExactly(expected);
    assertThat(host.machine.generation()).isEqualTo(generation);
  }

  private static Action later(String time, long nonce) {
    return new TickLater(at(time), nonce);
  }

  private static Action start(long generation, String slot) {
    return new Start(generation, at(slot));
  }

  private static Action passed(String first, String last, long count, Reason reason) {
    return new PassedOver(new Slots(at(first), at(last), count), reason);
  }
}
