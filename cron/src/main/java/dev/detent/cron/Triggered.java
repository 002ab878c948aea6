package dev.detent.cron;

import java.time.Instant;
import java.util.Optional;

/** {@code triggered}: no slots at all. */
record Triggered() implements Schedule {
  @Override
  public Optional<Instant> next(Instant after) {
    return Optional.empty();
  }

  @Override
  public String describe() {
    return "Only on request";
  }
}
