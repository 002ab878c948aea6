package dev.detent.scheduler;

import static java.util.Objects.requireNonNull;

import dev.detent.cron.ScheduleException;
import dev.detent.kafka.Alarm;
import dev.detent.scheduler.core.CommandLog;
import dev.detent.scheduler.core.Effect;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.Input;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.scheduler.core.Plan;
import dev.detent.scheduler.core.Scheduling;
import dev.detent.scheduler.core.Starts;
import dev.detent.scheduler.core.State;
import dev.detent.scheduler.core.Stored;
import dev.detent.scheduler.store.HotState;
import dev.detent.scheduler.store.Journal;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Trigger;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.UUID;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One partition's JobConfigs: runs the core on them, and carries out what it decides. */
final class Partition {
  private static final Logger LOG = LoggerFactory.getLogger(Partition.class);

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
    HotState before = HotState.of(entry.state);
    StoredParts stored = new StoredParts(entry, before.state().uid(), slot);
    Scheduling.Step step;
    try {
      step = Scheduling.step(entry.key, before.state(), stored, new Input.Wake(), slot);
    } catch (KafkaException | NewerFormatException e) {
      throw e;
    } catch (RuntimeException toldAtTheSlot) {
      return;
    }
    if (step.effects().size() == 1 && step.effects().get(0) instanceof Effect.Start) {
      carryOut(entry, true, before, stored, step);
    }
  }

  /** Reads some of the manifests that no firing has needed yet, soonest first. */
  void loadAhead(int count, Instant now) {
    for (int i = 0; i < count && !unloaded.isEmpty(); i++) {
      Entry entry = unloaded.remove().entry();
      if (entry.loaded == null && entries.get(entry.key) == entry) {
        try {
          new StoredParts(entry, HotState.of(entry.state).state().uid(), now).loaded();
        } catch (UncheckedIOException e) {
          fault(entry.key, null, e, now);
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
    HotState before = HotState.of(entry.state);
    StoredParts stored = new StoredParts(entry, before.state().uid(), now);
    Scheduling.Step step;
    try {
      step = Scheduling.step(entry.key, before.state(), stored, input, now);
    } catch (KafkaException | NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      fault(entry.key, input.request(), e, now);
      if (input instanceof Input.Wake) {
        timers.set(entry, now.plus(AFTER_FAULT).toEpochMilli());
      }
      return;
    }
    carryOut(entry, known, before, stored, step);
  }

  private void carryOut(
      Entry entry, boolean known, HotState before, StoredParts stored, Scheduling.Step step) {
    State after = step.state();
    Journal.Position journal = before.journal();
    for (Effect effect : step.effects()) {
      stored.carryOut(effect);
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

  private void fault(String key, @Nullable String request, Exception cause, Instant now) {
    LOG.error("Cannot deal with {}", key, cause);
    outbox.event(
        new Event.Rejected(
            key,
            now,
            request,
            List.of(new Problem("", "the scheduler cannot deal with this JobConfig: " + cause)),
            false));
  }

  /** Rounds up, so that nothing is woken a moment before it is due, again and again. */
  private static long millis(@Nullable Instant time) {
    return time == null ? Alarm.NEVER : time.plusNanos(999_999).toEpochMilli();
  }

  /** One key's stored parts during one step. */
  private final class StoredParts implements Stored {
    private final Entry entry;
    private final UUID uid;
    private final Instant now;
    private @Nullable JobConfig config;

    StoredParts(Entry entry, UUID uid, Instant now) {
      this.entry = entry;
      this.uid = uid;
      this.now = now;
    }

    @Override
    public Plan plan() {
      return loaded().plan();
    }

    @Override
    public @Nullable JobConfig config() {
      if (config == null) {
        config = records.config(entry.key);
      }
      return config;
    }

    @Override
    public History history() {
      return records.history(entry.key);
    }

    @Override
    public CommandLog commands() {
      return records.commands(entry.key);
    }

    @Override
    public @Nullable JobRecord job(String name) {
      return records.job(entry.key, name);
    }

    Entry.Loaded loaded() {
      Entry.Loaded loaded = entry.loaded;
      if (loaded != null) {
        return loaded;
      }
      JobConfig stored = requireNonNull(config(), "its manifest is missing");
      Plan plan;
      try {
        plan = Plan.of(stored);
      } catch (ScheduleException e) {
        // This JVM lacks its time zone, say. It stops firing, but not in silence, and can be
        // edited.
        fault(entry.key, null, e, now);
        plan = Plan.unscheduled(stored);
      }
      return loader.load(entry, stored, plan, uid);
    }

    void carryOut(Effect effect) {
      if (effect instanceof Effect.Start start) {
        start(start);
      } else if (effect instanceof Effect.Emit emit) {
        outbox.event(emit.event());
      } else if (effect instanceof Effect.Announce announce) {
        outbox.event(announce.event());
      } else if (effect instanceof Effect.Invoke invoke) {
        outbox.invocation(entry.key, invoke.invocation());
      } else if (effect instanceof Effect.SaveConfig save) {
        config = save.config();
        records.save(entry.key, save.config());
        loader.load(entry, save.config(), save.plan(), uid);
      } else if (effect instanceof Effect.SaveHistory save) {
        records.save(entry.key, save.history());
      } else if (effect instanceof Effect.SaveCommands save) {
        records.save(entry.key, save.commands());
      } else if (effect instanceof Effect.SaveJob save) {
        records.save(save.job());
      } else if (effect instanceof Effect.DropJob drop) {
        records.dropJob(entry.key, drop.name());
      }
    }

    private void start(Effect.Start start) {
      Entry.Loaded loaded = entry.loaded;
      byte[] tail =
          loaded == null || start.event().trigger() != Trigger.SCHEDULE ? null : loaded.startTail();
      if (tail != null) {
        outbox.scheduledStart(start.event(), tail);
      } else {
        outbox.invocation(entry.key, Starts.of(start, config(), uid));
        outbox.event(start.event());
      }
      outbox.count(start);
    }
  }
}
