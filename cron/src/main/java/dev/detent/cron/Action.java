package dev.detent.cron;

import java.time.Instant;

/** What a {@link Machine} asks of its host, to be carried out in order. */
public sealed interface Action {
  /** Call {@link Machine#onTimerTick} with this nonce at this time. Earlier ticks are now stale. */
  record TickLater(Instant when, long nonce) implements Action {}

  /** Start a Job for this slot. No two starts of a Machine share a generation or a slot. */
  record Start(long generation, Instant slot) implements Action {}

  /** These slots start no Job. */
  record PassedOver(Slots slots, Reason reason) implements Action {}

  /** The tick came just too soon. Deliver it again, with the same nonce, at this time. */
  record TooEarly(Instant when) implements Action {}

  /** Why slots were passed over. */
  enum Reason {
    /** A newer slot was due too, under {@link CatchUp.Latest}. */
    SUPERSEDED,
    /** More slots were due than {@link CatchUp.All} allows. */
    CATCH_UP_LIMIT,
    /** They were later than the starting deadline. */
    DEADLINE
  }
}
