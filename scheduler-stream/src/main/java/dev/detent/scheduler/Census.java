package dev.detent.scheduler;

import dev.detent.scheduler.core.State;
import java.util.concurrent.atomic.AtomicInteger;

/** A partition's running totals. The stream thread writes them, and anyone may read. */
final class Census {
  final AtomicInteger jobConfigs = new AtomicInteger();
  final AtomicInteger active = new AtomicInteger();
  final AtomicInteger queued = new AtomicInteger();

  /** Timers that were still due when the last punctuation ended. */
  final AtomicInteger backlog = new AtomicInteger();

  void add(State state, int sign) {
    jobConfigs.addAndGet(state.configured() ? sign : 0);
    active.addAndGet(sign * state.active().size());
    queued.addAndGet(sign * state.queue().size());
  }
}
