package dev.detent.e2e.faults;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * One JobConfig's slots, in Unix seconds: those that its schedules named, against those that its
 * events account for. A schedule here is a period, and names each second that the period divides.
 */
final class SlotLedger {
  private static final int NO_SCHEDULE = 0;

  private final String key;
  private final Set<Long> named = new HashSet<>();
  private final TreeMap<Long, Integer> accounted = new TreeMap<>();
  private final List<Breach.Found> miscounts = new ArrayList<>();
  private int period = NO_SCHEDULE;
  private long since;

  SlotLedger(String key) {
    this.key = key;
  }

  /** From this moment the JobConfig has this period. */
  void schedule(int newPeriod, Instant at) {
    if (newPeriod == period) {
      return;
    }
    // An instance with a faster clock may have dealt with slots beyond the moment of the change.
    long change = Math.max(at.getEpochSecond(), accounted.isEmpty() ? 0 : accounted.lastKey());
    named.addAll(slots(since + 1, change));
    period = newPeriod;
    since = change;
  }

  void deleted(Instant at) {
    schedule(NO_SCHEDULE, at);
  }

  /** A slot that has come and waits, which does not yet account for it. */
  void queued(Instant slot) {
    accounted.putIfAbsent(slot.getEpochSecond(), 0);
  }

  void account(Instant first, Instant last, long count) {
    // A single slot may have waited in the queue since an earlier schedule.
    List<Long> slots =
        first.equals(last)
            ? List.of(first.getEpochSecond())
            : slots(first.getEpochSecond(), last.getEpochSecond());
    slots.forEach(slot -> accounted.merge(slot, 1, Integer::sum));
    if (count != slots.size()) {
      Breach kind = count > slots.size() ? Breach.SLOT_INVENTED : Breach.SLOT_UNACCOUNTED;
      miscounts.add(
          kind.at("%s: %s to %s holds %d slots, not %d", key, first, last, slots.size(), count));
    }
  }

  long size() {
    return accounted.size();
  }

  /** A schedule that is still in force must have been followed up to {@code end}. */
  List<Breach.Found> audit(Instant end) {
    List<Breach.Found> found = new ArrayList<>(miscounts);
    Set<Long> due = new TreeSet<>(named);
    due.addAll(slots(since + 1, end.getEpochSecond()));
    for (long slot : due) {
      if (accounted.getOrDefault(slot, 0) == 0) {
        found.add(at(Breach.SLOT_UNACCOUNTED, slot));
      }
    }
    accounted.forEach(
        (slot, times) -> {
          if (times > 1) {
            found.add(at(Breach.SLOT_TWICE, slot));
          }
          if (!named.contains(slot) && (slot <= since || slots(slot, slot).isEmpty())) {
            found.add(at(Breach.SLOT_INVENTED, slot));
          }
        });
    return found;
  }

  private List<Long> slots(long first, long last) {
    return period == NO_SCHEDULE
        ? List.of()
        : LongStream.rangeClosed(first, last)
            .filter(second -> second % period == 0)
            .boxed()
            .toList();
  }

  private Breach.Found at(Breach kind, long slot) {
    return kind.at("%s at %s", key, Instant.ofEpochSecond(slot));
  }
}
