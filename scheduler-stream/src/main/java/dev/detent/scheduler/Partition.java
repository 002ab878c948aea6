package dev.detent.scheduler;

import dev.detent.kafka.Alarm;
import dev.detent.scheduler.core.Effect;
import dev.detent.scheduler.core.Input;
import dev.detent.scheduler.core.Scheduling;
import dev.detent.scheduler.core.State;
import dev.detent.scheduler.store.HotState;
import dev.detent.scheduler.store.Journal;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.NewerFormatException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.UUID;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition's JobConfigs: runs the core on them, and carries out what it decides. */
final class Partition {
  // A fault of ours at one JobConfig is told again at this interval, and holds up no other.
  private static final Duration AFTER_FAULT = Duration.ofMinutes(1);

  private final KeyValueStore<String, byte[]> machines;
  private final Records records;
  private final Outbox outbox;
  private final Loader loader;
  private final ConcurrentNavigableMap<String, Entry> entries = new ConcurrentSkipListMap<>();
  private final Timers timers = new Timers();
  private final Census census = new Census();
  private final PriorityQueue<Unloaded> unloaded =
      new PriorityQueue<>(Comparator.comparingLong(Unloaded::wakeAt));

  private record Unloaded(long wakeAt, Entry entry) {}

  private record Decision(HotState before, StoredParts stored, Scheduling.Step step) {
    boolean onlyStarts() {
      return step.effects().size() == 1 && step.effects().get(0) instanceof Effect.Start;
    }
  }

  /** Reads only the small store, so that a takeover does not wait for the manifests. */
  Partition(KeyValueStore<String, byte[]> machines, Records records, Outbox outbox, Loader loader) {
    this.machines = machines;
    this.records = records;
    this.outbox = outbox;
    this.loader = loader;
    try (KeyValueIterator<String, byte[]> stored = machines.all()) {
      stored.forEachRemaining(found -> restore(new Entry(found.key, found.value)));
    }
  }

  PartitionView view() {
    return new PartitionView(entries, records, census);
  }

  Census census() {
    return census;
  }

  Timers timers() {
    return timers;
  }

  void take(String key, Input input, Instant now) {
    Entry entry = entries.get(key);
    if (entry == null) {
      entry =
          new Entry(
              key, new HotState(State.fresh(UUID.randomUUID()), Journal.Position.START).toBytes());
      step(entry, false, input, now);
    } else {
      step(entry, true, input, now);
    }
  }

  void wake(Entry entry, Instant now) {
    step(entry, true, new Input.Wake(), now);
  }

  /**
   * Takes an entry's slot ahead of time, if all that it does is start a Job. Any other decision
   * could still change by then, as when the Job before it ends.
   */
  void startAhead(Entry entry, Instant slot) {
    if (entry.loaded == null) {
      return;
    }
    Decision decision = decide(entry, new Input.Wake(), slot, toldAtTheSlot -> {});
    if (decision != null && decision.onlyStarts()) {
      carryOut(entry, true, decision);
    }
  }

  /** Reads some of the manifests that no firing has needed yet, soonest first. */
  void loadAhead(int count, Instant now) {
    for (int i = 0; i < count && !unloaded.isEmpty(); i++) {
      Entry entry = unloaded.remove().entry();
      if (entry.loaded == null && entries.get(entry.key) == entry) {
        try {
          new StoredParts(
                  records, outbox, loader, entry, HotState.of(entry.state).state().uid(), now)
              .loaded();
        } catch (UncheckedIOException e) {
          outbox.fault(entry.key, null, e, now);
        }
      }
    }
  }

  boolean isLoaded() {
    return unloaded.isEmpty();
  }

  void close() {
    entries.values().forEach(loader::unload);
  }

  private void restore(Entry entry) {
    State state = HotState.of(entry.state).state();
    entries.put(entry.key, entry);
    census.add(state, 1);
    timers.set(entry, millis(state.wakeAt()));
    if (state.configured()) {
      unloaded.add(new Unloaded(entry.wakeAt, entry));
    }
  }

  private void step(Entry entry, boolean known, Input input, Instant now) {
    Decision decision =
        decide(entry, input, now, fault -> outbox.fault(entry.key, input.request(), fault, now));
    if (decision != null) {
      carryOut(entry, known, decision);
    } else if (input instanceof Input.Wake) {
      timers.set(entry, now.plus(AFTER_FAULT).toEpochMilli());
    }
  }

  /** Returns null after a fault that concerns this key alone. */
  private @Nullable Decision decide(
      Entry entry, Input input, Instant now, Consumer<RuntimeException> onFault) {
    HotState before = HotState.of(entry.state);
    StoredParts stored = new StoredParts(records, outbox, loader, entry, before.state().uid(), now);
    try {
      return new Decision(
          before, stored, Scheduling.step(entry.key, before.state(), stored, input, now));
    } catch (KafkaException | NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      onFault.accept(e);
      return null;
    }
  }

  private void carryOut(Entry entry, boolean known, Decision decision) {
    HotState before = decision.before();
    State after = decision.step().state();
    Journal.Position journal = before.journal();
    for (Effect effect : decision.step().effects()) {
      decision.stored().carryOut(effect);
      if (after != null && effect instanceof Effect.Emit emit) {
        journal = records.journal().append(journal, emit.event());
      }
    }
    if (known) {
      census.add(before.state(), -1);
    }
    if (after != null) {
      save(entry, known, new HotState(after, journal));
    } else if (known) {
      drop(entry, journal);
    }
  }

  private void save(Entry entry, boolean known, HotState hot) {
    byte[] bytes = hot.toBytes();
    if (!Arrays.equals(bytes, entry.state)) {
      entry.state = bytes;
      machines.put(entry.key, bytes);
    }
    if (!known) {
      entries.put(entry.key, entry);
    }
    census.add(hot.state(), 1);
    timers.set(entry, millis(hot.state().wakeAt()));
  }

  private void drop(Entry entry, Journal.Position journal) {
    entries.remove(entry.key);
    timers.set(entry, Alarm.NEVER);
    loader.unload(entry);
    machines.put(entry.key, null);
    records.drop(entry.key, journal);
  }

  /** Rounds up, so that nothing is woken a moment before it is due, again and again. */
  private static long millis(@Nullable Instant time) {
    return time == null ? Alarm.NEVER : time.plusNanos(999_999).toEpochMilli();
  }
}
