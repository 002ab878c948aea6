package dev.detent.cron;

import static dev.detent.cron.Seconds.NONE;
import static dev.detent.cron.Seconds.PER_DAY;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Optional;

/**
 * A cron expression in a zone, and the daylight-saving rule.
 *
 * @param fixedHours whether the hour field names its hours, rather than being {@code *} or a step
 *     of it. A fixed time that the clocks skip fires as they land, and one that they repeat fires
 *     the first time only. Other schedules fire whenever the clocks show a matching time.
 */
record Cron(Times times, Dates dates, boolean fixedHours, ZoneId zone) implements Schedule {

  @Override
  public Optional<Instant> next(Instant after) {
    return Seconds.toSlot(firstFrom(Seconds.floor(after) + 1));
  }

  /** The first slot at or after an epoch second. */
  long firstFrom(long from) {
    ZoneRules rules = zone.getRules();
    if (rules.isFixedOffset()) {
      return firstAtOffset(from, rules.getOffset(Instant.EPOCH).getTotalSeconds());
    }
    long cursor = from;
    while (cursor <= Seconds.LAST) {
      Stretch stretch = Stretch.around(cursor, rules);
      if (fixedHours) {
        if (cursor == stretch.start() && matchesInGap(stretch)) {
          return cursor;
        }
        cursor = Math.max(cursor, stretch.endOfRepeat());
      }
      long slot = firstAtOffset(cursor, stretch.offset());
      // With no match ahead, only clocks that go back within a day can bring one round again.
      if (slot < stretch.end() || (slot == NONE && stretch.end() > cursor + PER_DAY)) {
        return slot;
      }
      cursor = stretch.end();
    }
    return NONE;
  }

  private boolean matchesInGap(Stretch stretch) {
    long landing = stretch.start() + stretch.offset();
    return stretch.jump() > 0 && firstWallTime(landing - stretch.jump()) < landing;
  }

  private long firstAtOffset(long from, int offset) {
    long wallTime = firstWallTime(from + offset);
    return wallTime == NONE ? NONE : wallTime - offset;
  }

  private long firstWallTime(long from) {
    long today = Math.floorDiv(from, PER_DAY);
    int laterToday = times.firstFrom(Math.floorMod(from, PER_DAY));
    long day = dates.firstFrom(laterToday < PER_DAY ? today : today + 1);
    if (day == NONE) {
      return NONE;
    }
    return day * PER_DAY + (day == today ? laterToday : times.firstFrom(0));
  }

  @Override
  public String describe() {
    return CronWords.describe(this);
  }
}
