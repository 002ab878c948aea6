package dev.detent.cron;

import static dev.detent.cron.Seconds.NONE;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A schedule, and which of its slots count.
 *
 * @param notBefore the earliest slot that counts, inclusive
 * @param notAfter the latest slot that counts, inclusive
 * @param startingDeadline how late a slot may start, in whole seconds: 0 is within its own second
 */
public record Timetable(
    Schedule schedule,
    @Nullable Instant notBefore,
    @Nullable Instant notAfter,
    @Nullable Duration startingDeadline,
    CatchUp catchUp) {

  public Timetable {
    if (startingDeadline != null && startingDeadline.isNegative()) {
      throw new IllegalArgumentException("the starting deadline is negative: " + startingDeadline);
    }
  }

  /**
   * The slots later than {@code after}, up to and including {@code until}. The cost grows with the
   * days between them, not with the slots. A relative schedule has none.
   *
   * @param anchor a point on the grid of {@code @every}, such as {@link Machine#lastRewind()}
   */
  public Optional<Slots> between(Instant after, Instant until, Instant anchor) {
    long first = firstFrom(Seconds.floor(after) + 1, Seconds.floor(anchor));
    long end = Seconds.floor(until);
    return first > end ? Optional.empty() : Optional.of(run(first, end));
  }

  /**
   * The oldest {@code limit} slots from {@code from} to {@code to}, both included. The grid of
   * {@code @every} extends both ways from the anchor. A relative schedule has none.
   */
  public List<Instant> list(Instant from, Instant to, Instant anchor, int limit) {
    List<Instant> slots = new ArrayList<>();
    long grid = Seconds.floor(anchor);
    long slot = firstFrom(Seconds.ceiling(from), grid);
    while (slot <= Seconds.floor(to) && slots.size() < limit) {
      slots.add(Instant.ofEpochSecond(slot));
      slot = firstFrom(slot + 1, grid);
    }
    return List.copyOf(slots);
  }

  /** The first slot that counts at or after {@code from}, of a schedule that is not relative. */
  long firstFrom(long from, long anchor) {
    long start = notEarly(from);
    if (schedule instanceof Cron cron) {
      return notLate(cron.firstFrom(start));
    }
    if (schedule instanceof Union union) {
      return notLate(union.firstFrom(start));
    }
    return schedule instanceof FixedRate rate ? notLate(rate.firstFrom(start, anchor)) : NONE;
  }

  /** The slot {@code first} and those that count after it, up to {@code until}. */
  Slots run(long first, long until) {
    long end = Math.max(first, Math.min(until, lastAllowed()));
    if (schedule instanceof Cron cron && first < end) {
      return SlotCounter.run(new Union(List.of(cron)), first, end);
    }
    if (schedule instanceof Union union) {
      return SlotCounter.run(union, first, end);
    }
    return schedule instanceof FixedRate rate ? rate.run(first, end) : Slots.of(first, first, 1);
  }

  long notEarly(long second) {
    return notBefore == null ? second : Math.max(second, Seconds.ceiling(notBefore));
  }

  long notLate(long second) {
    return second > lastAllowed() ? NONE : second;
  }

  boolean hasSameSlots(Timetable other) {
    return schedule.equals(other.schedule)
        && Objects.equals(notBefore, other.notBefore)
        && Objects.equals(notAfter, other.notAfter);
  }

  private long lastAllowed() {
    return notAfter == null ? Seconds.LAST : Math.min(Seconds.LAST, Seconds.floor(notAfter));
  }
}
