package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;

import dev.detent.cron.Machine.Step;
import java.time.Instant;
import java.util.List;

/** Holds a Machine and its timetable, and calls it at hand-set times. */
final class MachineHost {
  Machine machine = Machine.INITIAL;
  Timetable timetable;

  MachineHost(Timetable timetable) {
    this.timetable = timetable;
  }

  static MachineHost enabled(Timetable timetable, String time) {
    MachineHost host = new MachineHost(timetable);
    host.enable(at(time));
    return host;
  }

  List<Action> enable(Instant now) {
    return apply(machine.enable(timetable, now));
  }

  List<Action> disable() {
    return apply(machine.disable());
  }

  List<Action> tick(long nonce, Instant now) {
    return apply(machine.onTimerTick(timetable, nonce, now));
  }

  List<Action> tick(Instant now) {
    return tick(machine.lastNonce(), now);
  }

  List<Action> rewind(Instant now) {
    return apply(machine.rewindIfNecessary(timetable, now));
  }

  List<Action> edit(Timetable next, Instant now) {
    Timetable previous = timetable;
    timetable = next;
    return apply(machine.onScheduleChange(previous, next, now));
  }

  private List<Action> apply(Step step) {
    machine = step.machine();
    return step.actions();
  }
}
