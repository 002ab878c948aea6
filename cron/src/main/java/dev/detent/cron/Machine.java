package dev.detent.cron;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The timer state of one JobConfig. It reads no clock and sets no timer: each operation gives the
 * next state and a list of actions, which the host commits together. The host may repeat a tick,
 * deliver it early or late, and be unable to cancel one.
 *
 * <p>While it is enabled, each slot is started or passed over exactly once, in order.
 *
 * @param generation rises with every change and is never reset
 * @param lastRewind what an interval or {@code @every} counts from. Null while disabled, and while
 *     a relative schedule waits for its Job to end.
 * @param tick the only tick that will be honoured; null when no slot is ahead
 * @param lastSlot the newest slot started or passed over. Every later slot is strictly after it,
 *     whatever the clock does, and it survives {@link #disable}.
 */
public record Machine(
    boolean enabled,
    long generation,
    @Nullable Instant lastRewind,
    @Nullable Tick tick,
    long lastNonce,
    @Nullable Instant lastSlot) {

  public static final Machine INITIAL = new Machine(false, 0, null, null, 0, null);

  /** A timer this little ahead of the clock is taken to be on time. */
  private static final Duration ON_TIME = Duration.ofMillis(50);

  /** A tick earlier than this comes from a timer of limited reach, and is set again. */
  private static final Duration NEARLY_DUE = Duration.ofSeconds(1);

  /** The next slot, and the nonce that tells its timer from stale ones. */
  public record Tick(Instant when, long nonce) {}

  /** The outcome of an operation. */
  public record Step(Machine machine, List<Action> actions) {}

  public @Nullable Instant nextSlot() {
    return tick == null ? null : tick.when();
  }

  /** Starts counting from now, unless already enabled. No past slot fires. */
  public Step enable(Timetable timetable, Instant now) {
    if (enabled) {
      return unchanged();
    }
    return new Transition(this).rewind(now).arm(timetable, now).done();
  }

  /** Drops the tick. A host that owes one that is due delivers it first. */
  public Step disable() {
    return new Step(new Machine(false, generation + 1, null, null, lastNonce, lastSlot), List.of());
  }

  /**
   * Starts the pause of a relative schedule. Call it when the Job of its last start has ended, or
   * when that start came to no Job. At any other time it does nothing.
   */
  public Step rewindIfNecessary(Timetable timetable, Instant now) {
    if (!enabled || lastRewind != null) {
      return unchanged();
    }
    return new Transition(this).rewind(now).arm(timetable, now).done();
  }

  /**
   * Settles the slots that are due under {@code previous}, then counts under {@code next} from now.
   * An interval still counts from the last rewind, and still waits for a running Job.
   */
  public Step onScheduleChange(Timetable previous, Timetable next, Instant now) {
    boolean due = tick != null && !tick.when.isAfter(now);
    if (!enabled || (!due && previous.hasSameSlots(next))) {
      return unchanged();
    }
    Transition transition = new Transition(this);
    if (tick != null && due) {
      transition.settle(previous, tick.when, now);
    }
    return transition.change(previous.schedule(), next.schedule(), now).arm(next, now).done();
  }

  /**
   * Accounts for every slot from the tick to now, and sets the next tick. Ignores a stale nonce.
   */
  public Step onTimerTick(Timetable timetable, long nonce, Instant now) {
    if (tick == null || tick.nonce != nonce) {
      return unchanged();
    }
    Instant time = now;
    if (now.isBefore(tick.when)) {
      Duration early = Duration.between(now, tick.when);
      if (early.compareTo(NEARLY_DUE) > 0) {
        return new Transition(this).setTick(tick.when).done();
      }
      if (early.compareTo(ON_TIME) > 0) {
        return new Step(this, List.of(new Action.TooEarly(tick.when)));
      }
      time = tick.when;
    }
    return new Transition(this).settle(timetable, tick.when, time).arm(timetable, time).done();
  }

  private Step unchanged() {
    return new Step(this, List.of());
  }
}
