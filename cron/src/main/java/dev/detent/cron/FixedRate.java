package dev.detent.cron;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** {@code @every}: a grid of slots, {@code period} seconds apart, laid through an anchor. */
record FixedRate(long period) implements Schedule {
  @Override
  public Optional<Instant> next(Instant after) {
    return Seconds.toSlot(Seconds.floor(after) + period);
  }

  long firstFrom(long from, long anchor) {
    return from + Math.floorMod(anchor - from, period);
  }

  /** The slot {@code first} and those that follow it up to {@code until}. */
  Slots run(long first, long until) {
    long steps = (until - first) / period;
    return Slots.of(first, first + steps * period, steps + 1);
  }

  @Override
  public String describe() {
    return "Every " + Words.duration(Duration.ofSeconds(period)).replaceFirst("^1 (\\w+)$", "$1");
  }
}
