package dev.detent.scheduler.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.cron.Action;
import dev.detent.cron.Machine;
import dev.detent.cron.Slots;
import dev.detent.cron.Timetable;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Drives the Machine, so that each slot reaches {@link Admission} or an event exactly once. */
final class Timekeeping {
  private Timekeeping() {}

  static boolean isDue(Turn turn) {
    Instant slot = turn.nextSlot();
    return slot != null && !slot.isAfter(turn.now);
  }

  /** Deals with every slot up to now. Whatever changes the schedule calls this first. */
  static void settle(Turn turn) {
    Machine.Tick tick = turn.machine.tick();
    if (tick == null || !isDue(turn)) {
      return;
    }
    Timetable timetable = turn.plan.timetable();
    carryOut(
        turn,
        timetable == null
            ? turn.machine.disable()
            : turn.machine.onTimerTick(timetable, tick.nonce(), turn.now));
  }

  /** Reports the slots that have passed since the schedule was paused or disabled. */
  static void reportIdle(Turn turn) {
    State.Idle idle = turn.idle;
    Timetable timetable = turn.plan.timetable();
    if (idle == null || timetable == null || !turn.now.isAfter(idle.since())) {
      return;
    }
    State.Pause pause = turn.pause;
    timetable
        .between(idle.since(), turn.now, idle.anchor())
        .ifPresent(
            slots -> {
              if (pause == null) {
                turn.skip(slots, SkipReason.DISABLED, "the schedule was disabled");
              } else {
                turn.skip(slots, SkipReason.PAUSED, pausedWords(pause));
              }
              accountFor(turn, slots);
            });
    turn.idle = new State.Idle(turn.now, idle.anchor());
  }

  /** Reports the slots that are due as skipped: starting them would only be to kill them. */
  static void abandonDue(Turn turn) {
    Instant slot = turn.nextSlot();
    Timetable timetable = turn.plan.timetable();
    if (slot != null && timetable != null && isDue(turn)) {
      Slots due =
          timetable.between(slot.minusSeconds(1), turn.now, slot).orElse(new Slots(slot, slot, 1));
      turn.skip(due, SkipReason.DELETED, Edits.DELETED);
    }
  }

  /** Brings the Machine in line with the plan and the pause, after either has changed. */
  static void follow(Turn turn, @Nullable Timetable previous) {
    Timetable timetable = turn.plan.timetable();
    if (timetable == null) {
      turn.idle = null;
      carryOut(turn, turn.machine.disable());
    } else if (turn.pause != null || turn.plan.disabled()) {
      if (turn.idle == null) {
        Instant last = turn.machine.lastSlot();
        turn.idle =
            new State.Idle(
                last != null && last.isAfter(turn.now) ? last : turn.now,
                requireNonNullElse(turn.machine.lastRewind(), turn.now));
      }
      carryOut(turn, turn.machine.disable());
    } else if (turn.machine.enabled() && previous != null) {
      carryOut(turn, turn.machine.onScheduleChange(previous, timetable, turn.now));
    } else {
      turn.machine = enable(turn, timetable);
      turn.idle = null;
    }
  }

  /**
   * After a pause, {@code @every} and an interval keep their count, so a slot that is near still
   * comes.
   */
  private static Machine enable(Turn turn, Timetable timetable) {
    Machine off = turn.machine.disable().machine();
    Machine fresh = off.enable(timetable, turn.now).machine();
    boolean relative = timetable.schedule().isRelative();
    if (relative && hasScheduledJob(turn)) {
      return new Machine(true, fresh.generation(), null, null, fresh.lastNonce(), fresh.lastSlot());
    }
    State.Idle idle = turn.idle;
    if (idle == null) {
      return fresh;
    }
    Instant from =
        relative
            ? idle.anchor()
            : timetable
                .between(idle.anchor(), turn.now, idle.anchor())
                .map(Slots::last)
                .orElse(idle.anchor());
    Machine continued = off.enable(timetable, from).machine();
    Machine.Tick tick = continued.tick();
    return tick != null && tick.when().isAfter(turn.now) && !from.isAfter(turn.now)
        ? continued
        : fresh;
  }

  /** An interval counts from the end of its Job, also when that falls in a pause. */
  static void scheduledJobEnded(Turn turn) {
    Timetable timetable = turn.plan.timetable();
    if (turn.idle != null && timetable != null && timetable.schedule().isRelative()) {
      turn.idle = new State.Idle(turn.idle.since(), turn.now);
    }
  }

  /** A relative schedule counts again once its last slot's Job has ended, or came to nothing. */
  static void rewindIfFree(Turn turn) {
    Timetable timetable = turn.plan.timetable();
    if (timetable != null && turn.machine.lastRewind() == null && !hasScheduledJob(turn)) {
      carryOut(turn, turn.machine.rewindIfNecessary(timetable, turn.now));
    }
  }

  static String pausedWords(State.Pause pause) {
    return pause.note() == null
        ? "the JobConfig was paused"
        : "the JobConfig was paused: " + pause.note();
  }

  private static boolean hasScheduledJob(Turn turn) {
    return turn.active.stream().anyMatch(job -> job.job().trigger() == Trigger.SCHEDULE)
        || turn.queue.stream().anyMatch(job -> job.job().trigger() == Trigger.SCHEDULE);
  }

  /** Keeps a clock that steps back from bringing reported slots round again. */
  private static void accountFor(Turn turn, Slots slots) {
    Machine m = turn.machine;
    turn.machine =
        new Machine(
            m.enabled(), m.generation(), m.lastRewind(), m.tick(), m.lastNonce(), slots.last());
  }

  /** The host reads the tick off the state, so the actions that set timers need nothing done. */
  private static void carryOut(Turn turn, Machine.Step step) {
    turn.machine = step.machine();
    for (Action action : step.actions()) {
      if (action instanceof Action.Start start) {
        Admission.slot(turn, start.slot());
      } else if (action instanceof Action.PassedOver passed) {
        passOver(turn, passed);
      }
    }
  }

  private static void passOver(Turn turn, Action.PassedOver passed) {
    String missed = "missed while no scheduler was firing, ";
    switch (passed.reason()) {
      case SUPERSEDED ->
          turn.skip(
              passed.slots(),
              SkipReason.SUPERSEDED,
              missed + "and catchUp.policy Latest starts only the newest slot");
      case CATCH_UP_LIMIT ->
          turn.skip(passed.slots(), SkipReason.CATCH_UP_LIMIT, missed + "and beyond catchUp.limit");
      case DEADLINE ->
          turn.skip(
              passed.slots(),
              SkipReason.STARTING_DEADLINE,
              missed + "and older than startingDeadlineSeconds");
    }
  }
}
