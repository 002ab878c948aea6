package dev.detent.scheduler;

import dev.detent.kafka.Alarm;
import java.time.Instant;

/** Wakes a partition's JobConfigs as they come due, a bounded slice at each ring of its alarm. */
final class Pacer {
  // All of a thread's tasks share a transaction. This many each keep it to a fraction of a second,
  // while the commit's own cost stays a small part of a burst.
  private static final int MAX_FIRINGS = 2000;
  private static final long MAX_BYTES = 4 * 1024 * 1024;

  // About 10 ms of parsing, which is what a timer can be kept waiting by each task.
  private static final int LOAD_AHEAD = 250;

  private final Partition partition;
  private final Timers timers;
  private final Outbox outbox;
  private final Alarm alarm;
  private final Wiring wiring;

  /** The last slot that had a {@link HeadStart}. */
  private long begun;

  Pacer(Partition partition, Outbox outbox, Alarm alarm, Wiring wiring) {
    this.partition = partition;
    this.timers = partition.timers();
    this.outbox = outbox;
    this.alarm = alarm;
    this.wiring = wiring;
  }

  /**
   * The time for an input. One that is read during a head start is committed at the slot, so it
   * comes after it.
   */
  Instant now() {
    long now = alarm.now();
    return Instant.ofEpochMilli(now < begun && begun - now <= HeadStart.MAX_MILLIS ? begun : now);
  }

  /** Returns when to ring next. */
  long ring(long now) {
    long due = timers.earliest();
    if (due <= now) {
      wakeDue(now);
      if (HeadStart.maybeSlot(due)) {
        alarm.commits().now();
      }
    } else if (nextRing(now) <= now) {
      begun = due;
      if (alarm.commits().at(due)) {
        startAhead(due);
      }
    } else {
      partition.loadAhead(LOAD_AHEAD, Instant.ofEpochMilli(now));
    }
    partition.census().backlog.set(timers.countDue(now));
    return partition.isLoaded() ? nextRing(now) : now;
  }

  long nextRing(long now) {
    long due = timers.earliest();
    return due == begun || due <= now
        ? due
        : wiring
            .headStart()
            .beginAt(due, () -> (long) timers.countDue(due) * wiring.views().size(), now);
  }

  private void wakeDue(long now) {
    Instant time = Instant.ofEpochMilli(now);
    long sentBefore = outbox.bytesSent();
    Entry due = timers.due(now);
    for (int i = 0; due != null && sliceHasRoom(i, sentBefore); i++) {
      partition.wake(due, time);
      due = timers.due(now);
    }
  }

  /**
   * Does a whole slice however long it takes, and more while its share of the time lasts. If a
   * pause could cut a small bunch short, the rest would wait for a second transaction.
   */
  private void startAhead(long slot) {
    Instant time = Instant.ofEpochMilli(slot);
    long end = System.nanoTime() + wiring.headStart().share(slot, wiring.views().size()).toNanos();
    long sentBefore = outbox.bytesSent();
    Entry entry = timers.due(slot);
    for (int i = 0;
        entry != null && (sliceHasRoom(i, sentBefore) || end - System.nanoTime() > 0);
        i++) {
      Entry following = entry.next;
      partition.startAhead(entry, time);
      entry = following;
    }
  }

  private boolean sliceHasRoom(int firings, long sentBefore) {
    return firings < MAX_FIRINGS && outbox.bytesSent() - sentBefore < MAX_BYTES;
  }
}
