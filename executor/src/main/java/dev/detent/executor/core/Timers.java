package dev.detent.executor.core;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** When each Job and index next needs a tick. It is rebuilt from the store at a takeover. */
final class Timers {
  private record Entry(long at, long order, Input.Tick tick) {}

  private final Map<Input.Tick, Entry> byTarget = new HashMap<>();
  private final TreeSet<Entry> byTime =
      new TreeSet<>(Comparator.comparingLong(Entry::at).thenComparingLong(Entry::order));
  private long made;

  void set(Input.Tick tick, long at) {
    Entry old = byTarget.get(tick);
    if (old != null) {
      if (old.at() == at) {
        return;
      }
      byTime.remove(old);
      byTarget.remove(tick);
    }
    if (at != Timeouts.NEVER) {
      Entry entry = new Entry(at, made++, tick);
      byTarget.put(tick, entry);
      byTime.add(entry);
    }
  }

  long next() {
    return byTime.isEmpty() ? Timeouts.NEVER : byTime.first().at();
  }

  /** Takes out the earliest tick that is due. */
  Optional<Input.Tick> poll(long now) {
    if (next() > now) {
      return Optional.empty();
    }
    Input.Tick tick = byTime.first().tick();
    set(tick, Timeouts.NEVER);
    return Optional.of(tick);
  }
}
