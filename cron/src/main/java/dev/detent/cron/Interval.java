package dev.detent.cron;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** {@code with 10s interval} and {@code continuously}: a pause between one Job and the next. */
record Interval(Duration pause) implements Schedule {
  @Override
  public Optional<Instant> next(Instant after) {
    return Seconds.toSlot(Math.max(endOfPause(after), Seconds.floor(after) + 1));
  }

  /** Rounded up, so that a pause is never shorter than was asked. */
  long endOfPause(Instant start) {
    return Seconds.floor(start) > Seconds.LAST ? Seconds.NONE : Seconds.ceiling(start.plus(pause));
  }

  @Override
  public boolean isRelative() {
    return true;
  }

  @Override
  public String describe() {
    return (pause.isZero() ? "As soon as" : Words.duration(pause) + " after")
        + " the last Job ends";
  }
}
