package dev.detent.cron;

import static dev.detent.cron.Seconds.NONE;

import dev.detent.cron.Action.Reason;
import dev.detent.cron.Machine.Step;
import dev.detent.cron.Machine.Tick;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The working copy of an enabled {@link Machine} during one operation. */
final class Transition {
  private final List<Action> actions = new ArrayList<>(2);
  private long generation;
  private @Nullable Instant lastRewind;
  private @Nullable Tick tick;
  private long lastNonce;
  private @Nullable Instant lastSlot;

  Transition(Machine machine) {
    generation = machine.generation();
    lastRewind = machine.lastRewind();
    tick = machine.tick();
    lastNonce = machine.lastNonce();
    lastSlot = machine.lastSlot();
  }

  Step done() {
    return new Step(
        new Machine(true, generation, lastRewind, tick, lastNonce, lastSlot),
        Collections.unmodifiableList(actions));
  }

  Transition rewind(Instant time) {
    generation++;
    lastRewind = time;
    return this;
  }

  /** Gives a new schedule something to count from. */
  Transition change(Schedule previous, Schedule next, Instant now) {
    if (lastRewind == null && !next.isRelative()) {
      return rewind(now);
    }
    if (next instanceof FixedRate && !next.equals(previous)) {
      generation++;
      lastRewind = now;
    }
    return this;
  }

  /** Sets the tick to the next slot, unless it is set to that already or a Job is awaited. */
  Transition arm(Timetable timetable, Instant now) {
    if (lastRewind == null) {
      return this;
    }
    long slot = nextSlot(timetable, lastRewind, now);
    if (slot != NONE) {
      boolean armed = tick != null && tick.when().getEpochSecond() == slot;
      return armed ? this : setTick(Instant.ofEpochSecond(slot));
    }
    // "Never" takes a generation and a nonce like any other tick, as in LUCI's machine.
    if (tick != null || timetable.schedule() instanceof Triggered) {
      generation++;
      lastNonce++;
      tick = null;
    }
    return this;
  }

  Transition setTick(Instant when) {
    generation++;
    tick = new Tick(when, ++lastNonce);
    actions.add(new Action.TickLater(when, lastNonce));
    return this;
  }

  /** Starts or passes over the slot {@code due}, and each one after it up to now. */
  Transition settle(Timetable timetable, Instant due, Instant now) {
    long end = Seconds.floor(now);
    long first = due.getEpochSecond();
    Duration deadline = timetable.startingDeadline();
    if (deadline != null && end - first > deadline.toSeconds()) {
      long oldestAllowed = end - deadline.toSeconds();
      passOver(timetable.run(first, oldestAllowed - 1), Reason.DEADLINE);
      first = timetable.firstFrom(oldestAllowed, first);
    }
    boolean starts = first <= end;
    if (starts && timetable.catchUp() instanceof CatchUp.All all) {
      startOldest(timetable, first, end, all.limit());
    } else if (starts) {
      startNewest(timetable, first, end);
    }
    tick = null;
    if (starts && timetable.schedule().isRelative()) {
      lastRewind = null;
      return this;
    }
    // @every counts on from its own slot, so that lateness does not move its grid.
    return rewind(timetable.schedule() instanceof FixedRate && lastSlot != null ? lastSlot : now);
  }

  private void startNewest(Timetable timetable, long first, long end) {
    Slots due = timetable.run(first, end);
    if (due.count() > 1) {
      passOver(timetable.run(first, due.last().getEpochSecond() - 1), Reason.SUPERSEDED);
    }
    start(due.last());
  }

  private void startOldest(Timetable timetable, long first, long end, int limit) {
    long slot = first;
    for (int started = 0; started < limit && slot <= end; started++) {
      start(Instant.ofEpochSecond(slot));
      slot = timetable.firstFrom(slot + 1, first);
    }
    if (slot <= end) {
      passOver(timetable.run(slot, end), Reason.CATCH_UP_LIMIT);
    }
  }

  private void start(Instant slot) {
    lastSlot = slot;
    actions.add(new Action.Start(++generation, slot));
  }

  private void passOver(Slots slots, Reason reason) {
    lastSlot = slots.last();
    actions.add(new Action.PassedOver(slots, reason));
  }

  private long nextSlot(Timetable timetable, Instant countedFrom, Instant now) {
    long unused = lastSlot == null ? Long.MIN_VALUE : lastSlot.getEpochSecond() + 1;
    if (timetable.schedule() instanceof Interval interval) {
      long ready = Math.max(interval.endOfPause(countedFrom), Seconds.ceiling(now));
      return timetable.notLate(timetable.notEarly(Math.max(ready, unused)));
    }
    return timetable.firstFrom(
        Math.max(Seconds.floor(now) + 1, unused), Seconds.floor(countedFrom));
  }
}
