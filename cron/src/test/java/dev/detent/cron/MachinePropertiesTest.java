package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.pick;
import static dev.detent.cron.Fixtures.schedule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.cron.Action.PassedOver;
import dev.detent.cron.Action.Start;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Drives a Machine through random ticks, edits, pauses and clock steps. */
class MachinePropertiesTest {
  private static final Instant START = at("00:00");

  @Property(seed = "6", tries = 500)
  void everySlotIsStartedOrPassedOverExactlyOnce(@ForAll long seed) {
    Random random = new Random(seed);
    MachineHost host = new MachineHost(randomTimetable(random, false));
    Model model = new Model();
    Instant now = START;
    for (int step = 0; step < 80; step++) {
      now = now.plusSeconds(random.nextInt(50) - 10);
      Timetable before = host.timetable;
      switch (random.nextInt(10)) {
        case 0 -> host.disable();
        case 1, 2 -> {
          if (!host.machine.enabled()) {
            model.countFrom(now, true);
          }
          model.check(host.enable(now), before, List.of());
        }
        case 3 -> {
          Timetable next = randomTimetable(random, false);
          List<Long> due = host.machine.enabled() ? model.due(before, now) : List.of();
          model.check(host.edit(next, now), before, due);
          if (!next.hasSameSlots(before)) {
            model.countFrom(now, !next.schedule().equals(before.schedule()));
          }
        }
        case 4 -> model.check(host.tick(host.machine.lastNonce() - 1, now), before, List.of());
        default -> {
          List<Long> due = host.machine.enabled() ? model.due(before, now) : List.of();
          model.check(host.tick(now), before, due);
        }
      }
    }
  }

  @Property(seed = "7", tries = 500)
  void withRelativeSchedulesTooSlotsOnlyRiseAndTheMachineNeverStalls(@ForAll long seed) {
    Random random = new Random(seed);
    MachineHost host = MachineHost.enabled(randomTimetable(random, true), "00:00");
    List<Instant> slots = new ArrayList<>();
    boolean running = false;
    Instant now = START;
    for (int step = 0; step < 80; step++) {
      now = now.plusMillis(random.nextInt(8000) - 2000);
      int choice = random.nextInt(4);
      running &= choice != 1;
      List<Action> actions =
          switch (choice) {
            case 0 -> host.edit(randomTimetable(random, true), now);
            case 1 -> host.rewind(now);
            default -> host.tick(now);
          };
      for (Action action : actions) {
        if (action instanceof Start start) {
          running = true;
          slots.add(start.slot());
          assertThat(start.slot()).isBeforeOrEqualTo(now.plusMillis(50));
        } else if (action instanceof PassedOver passed) {
          slots.add(passed.slots().last());
        }
      }
      boolean endless =
          host.timetable.notAfter() == null
              && !host.timetable.schedule().equals(schedule("triggered"));
      boolean awaitsJob = running && host.timetable.schedule().isRelative();
      assertThat(host.machine.tick() != null || !endless || awaitsJob).isTrue();
    }
    assertThat(slots)
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(slot -> slot.equals(Instant.ofEpochSecond(slot.getEpochSecond())));
  }

  private static Timetable randomTimetable(Random random, boolean relativeToo) {
    String expression =
        relativeToo && random.nextBoolean()
            ? pick(random, "continuously", "with 1500ms interval", "with 10s interval")
            : pick(
                random, "* * * * * * *", "*/7 * * * * * *", "* * * * *", "@every 13s", "triggered");
    return new Timetable(
        schedule(expression),
        random.nextInt(4) == 0 ? START.plusSeconds(random.nextInt(600)) : null,
        random.nextInt(4) == 0 ? START.plusSeconds(random.nextInt(1200)) : null,
        random.nextBoolean() ? Duration.ofSeconds(random.nextInt(30)) : null,
        random.nextBoolean() ? new CatchUp.Latest() : new CatchUp.All(1 + random.nextInt(5)));
  }

  /** Finds the slots that are owed by asking of every second whether it is one. */
  private static final class Model {
    private long countedUpTo;
    private long anchor;
    private long lastSlot;

    void countFrom(Instant now, boolean newGrid) {
      countedUpTo = Math.max(now.getEpochSecond(), lastSlot);
      anchor = newGrid ? now.getEpochSecond() : anchor;
    }

    List<Long> due(Timetable timetable, Instant now) {
      List<Long> due = new ArrayList<>();
      for (long second = countedUpTo + 1; second <= now.getEpochSecond(); second++) {
        if (isSlot(timetable, Instant.ofEpochSecond(second))) {
          due.add(second);
          lastSlot = second;
        }
      }
      countedUpTo = Math.max(countedUpTo, lastSlot);
      return due;
    }

    void check(List<Action> actions, Timetable timetable, List<Long> due) {
      int next = 0;
      for (Action action : actions) {
        if (action instanceof Start start) {
          assertThat(start.slot().getEpochSecond()).isEqualTo(due.get(next++));
        } else if (action instanceof PassedOver passed) {
          assertThat(passed.slots().first().getEpochSecond()).isEqualTo(due.get(next));
          next += (int) passed.slots().count();
          assertThat(passed.slots().last().getEpochSecond()).isEqualTo(due.get(next - 1));
        }
      }
      assertThat(next).as("slots accounted for under %s", timetable).isEqualTo(due.size());
    }

    private boolean isSlot(Timetable timetable, Instant time) {
      if ((timetable.notBefore() != null && time.isBefore(timetable.notBefore()))
          || (timetable.notAfter() != null && time.isAfter(timetable.notAfter()))) {
        return false;
      }
      return timetable.schedule() instanceof FixedRate rate
          ? (time.getEpochSecond() - anchor) % rate.period() == 0
          : timetable.schedule().next(time.minusSeconds(1)).equals(Optional.of(time));
    }
  }
}
