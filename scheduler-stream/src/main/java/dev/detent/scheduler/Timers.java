package dev.detent.scheduler;

import static java.util.Objects.requireNonNull;

import dev.detent.kafka.Alarm;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A partition's entries by the time they next need waking. It is rebuilt from the store at each
 * takeover, so it leaves no tombstones. Slots bunch, so each instant has one linked list, first
 * come first served, and moving an entry allocates nothing.
 */
final class Timers {
  private static final class Bunch {
    @Nullable Entry first;
    @Nullable Entry last;
    int size;
  }

  private final TreeMap<Long, Bunch> bunches = new TreeMap<>();

  void set(Entry entry, long wakeAt) {
    if (entry.wakeAt == wakeAt) {
      return;
    }
    if (entry.wakeAt != Alarm.NEVER) {
      unlink(entry);
    }
    entry.wakeAt = wakeAt;
    if (wakeAt != Alarm.NEVER) {
      link(entry);
    }
  }

  long earliest() {
    return bunches.isEmpty() ? Alarm.NEVER : bunches.firstKey();
  }

  /** The entry that has been due longest. It stays until it is set again. */
  @Nullable Entry due(long now) {
    Map.Entry<Long, Bunch> first = bunches.firstEntry();
    return first == null || first.getKey() > now ? null : first.getValue().first;
  }

  int countDue(long now) {
    int count = 0;
    for (Bunch bunch : bunches.headMap(now, true).values()) {
      count += bunch.size;
    }
    return count;
  }

  private void link(Entry entry) {
    Bunch bunch = bunches.computeIfAbsent(entry.wakeAt, time -> new Bunch());
    entry.previous = bunch.last;
    if (bunch.last == null) {
      bunch.first = entry;
    } else {
      bunch.last.next = entry;
    }
    bunch.last = entry;
    bunch.size++;
  }

  private void unlink(Entry entry) {
    Bunch bunch = requireNonNull(bunches.get(entry.wakeAt));
    if (entry.previous == null) {
      bunch.first = entry.next;
    } else {
      entry.previous.next = entry.next;
    }
    if (entry.next == null) {
      bunch.last = entry.previous;
    } else {
      entry.next.previous = entry.previous;
    }
    entry.previous = null;
    entry.next = null;
    if (--bunch.size == 0) {
      bunches.remove(entry.wakeAt);
    }
  }
}
