package dev.detent.cron;

/** Which slots start when several are due at once, as after an outage. */
public sealed interface CatchUp {
  /** Only the newest. */
  record Latest() implements CatchUp {}

  /** The oldest {@code limit}, in order. */
  record All(int limit) implements CatchUp {
    public All {
      if (limit < 1) {
        throw new IllegalArgumentException("a catch-up limit of " + limit + " starts nothing");
      }
    }
  }
}
