package dev.detent.cron;

import java.time.Instant;

/** A run of {@code count} consecutive slots, {@code first} and {@code last} among them. */
public record Slots(Instant first, Instant last, long count) {
  static Slots of(long first, long last, long count) {
    return new Slots(Instant.ofEpochSecond(first), Instant.ofEpochSecond(last), count);
  }
}
