package dev.detent.scheduler.core;

import dev.detent.cron.Machine;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What changes when a slot comes. It is written at every firing, so it is kept small; the rest is
 * {@link Stored}.
 *
 * @param uid tells this JobConfig from an earlier one of the same name
 * @param configured false for a key that only has a Job of its own, or rejections
 * @param idle present while a schedule is paused or disabled
 * @param active oldest first, as is the queue
 * @param sweepAt when a kept Job, or the whole of an unconfigured key, expires
 */
public record State(
    UUID uid,
    boolean configured,
    Machine machine,
    @Nullable Idle idle,
    @Nullable Pause pause,
    List<ActiveJob> active,
    List<QueuedJob> queue,
    @Nullable Instant sweepAt) {

  /**
   * The slots after {@code since} are passing unreported; one event will cover them.
   *
   * @param anchor what {@code @every} was counting from
   */
  public record Idle(Instant since, Instant anchor) {}

  public record Pause(Instant since, @Nullable String note) {}

  /** A Job that holds a place under the concurrency policy, until its tasks have really ended. */
  public record ActiveJob(JobRef job, Instant startedAt, boolean killed) {}

  /**
   * A Job that waits.
   *
   * @param values present for a manual run, which is not due before its slot
   * @param expiresAt when a postponed slot is past its starting deadline
   */
  public record QueuedJob(JobRef job, @Nullable RunValues values, @Nullable Instant expiresAt) {}

  public static State fresh(UUID uid) {
    return new State(uid, false, Machine.INITIAL, null, null, List.of(), List.of(), null);
  }

  public @Nullable Instant nextSlot() {
    return machine.nextSlot();
  }

  /** When {@link Input.Wake} is next owed; null if only another input can change anything. */
  public @Nullable Instant wakeAt() {
    Instant earliest = earlier(nextSlot(), sweepAt);
    for (QueuedJob queued : queue) {
      RunValues values = queued.values();
      earliest = earlier(earliest, values == null ? queued.expiresAt() : values.startAfter());
    }
    return earliest;
  }

  static @Nullable Instant earlier(@Nullable Instant a, @Nullable Instant b) {
    return a == null || (b != null && b.isBefore(a)) ? b : a;
  }
}
