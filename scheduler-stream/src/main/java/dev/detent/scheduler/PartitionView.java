package dev.detent.scheduler;

import dev.detent.cron.Timetable;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.scheduler.core.JobRef;
import dev.detent.scheduler.core.Plan;
import dev.detent.scheduler.core.State;
import dev.detent.scheduler.store.HotState;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.TaskStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one partition's state, from any thread. It can be a transaction ahead of the topics, so it
 * is for showing, not for acting on. Once the partition has moved, a read may throw Streams' {@code
 * InvalidStateStoreException}: ask its new owner.
 */
public final class PartitionView {
  private final ConcurrentNavigableMap<String, Entry> entries;
  private final Records records;
  private final Census census;

  PartitionView(ConcurrentNavigableMap<String, Entry> entries, Records records, Census census) {
    this.entries = entries;
    this.records = records;
    this.census = census;
  }

  /**
   * The keys that have a JobConfig or a Job of their own, in order. It walks memory lazily.
   *
   * @param namespace null for all
   * @param from the first key wanted, or any text before it
   */
  public Iterator<String> keys(@Nullable String namespace, String from) {
    if (namespace == null) {
      return entries.tailMap(from).keySet().iterator();
    }
    // '0' is the character after '/'.
    String end = namespace + "0";
    String start = Collections.max(List.of(from, namespace + "/"));
    return start.compareTo(end) >= 0
        ? Collections.emptyIterator()
        : entries.subMap(start, end).keySet().iterator();
  }

  /**
   * The keys, in order, but for those that are only waiting for a slot after {@code now} and whose
   * last Job did not fail. It works from memory.
   */
  public Stream<String> notableKeys(Instant now) {
    return entries.values().stream().filter(entry -> isNotable(entry, now)).map(entry -> entry.key);
  }

  /** A JobConfig's labels, usually from memory; empty when the key has no JobConfig. */
  public Optional<Map<String, String>> labels(String key) {
    return loaded(key).map(Entry.Loaded::labels);
  }

  public int jobConfigCount() {
    return census.jobConfigs.get();
  }

  public Optional<JobConfig> manifest(String key) {
    return Optional.ofNullable(records.config(key));
  }

  public Optional<JobConfigSummary> summary(String key) {
    return hot(key).flatMap(hot -> loaded(key).map(config -> summary(key, config, hot.state())));
  }

  /** The Jobs in the history, then the active ones, then the queued ones; each oldest first. */
  public List<JobRecord> jobs(String key) {
    State state = hot(key).map(HotState::state).orElse(null);
    if (state == null) {
      return List.of();
    }
    // By name, since a Job may finish between two of these reads.
    Map<String, JobRecord> jobs = new LinkedHashMap<>();
    records.history(key).kept().stream()
        .map(kept -> records.job(key, kept.name()))
        .filter(Objects::nonNull)
        .forEach(job -> jobs.put(job.name(), job));
    for (State.ActiveJob active : state.active()) {
      JobRecord job = recordOf(key, state, active.job());
      jobs.putIfAbsent(job.name(), job.phase().finished() ? job : job.active(active));
    }
    state
        .queue()
        .forEach(
            queued -> jobs.putIfAbsent(queued.job().name(key), recordOf(key, state, queued.job())));
    return List.copyOf(jobs.values());
  }

  /** One Job; if it has left the history, what the journal still tells of it. */
  public Optional<JobRecord> job(String key, String name) {
    return jobs(key).stream()
        .filter(job -> job.name().equals(name))
        .findFirst()
        .or(() -> fromJournal(key, name));
  }

  /**
   * The keys here that have a Job of this name. A generated name is its JobConfig's name, a dash
   * and a suffix: look under that key first, since this finds only Jobs that were asked for by a
   * run or have been reported on, and only while they are in the history.
   */
  public List<String> ownersOf(Key job) {
    return records.ownersOf(job);
  }

  /** A key's latest events, oldest first. */
  public List<Event> events(String key) {
    return hot(key).map(hot -> records.journal().read(key, hot)).orElse(List.of());
  }

  Census census() {
    return census;
  }

  private boolean isNotable(Entry entry, Instant now) {
    State state = HotState.of(entry.state).state();
    Instant next = state.nextSlot();
    Entry.Loaded loaded = entry.loaded;
    return !state.active().isEmpty()
        || !state.queue().isEmpty()
        || state.pause() != null
        || (next == null ? loaded == null || loaded.plan().disabled() : next.isBefore(now))
        || entry.lastFailed(() -> records.history(entry.key).lastFailed());
  }

  private Optional<HotState> hot(String key) {
    return Optional.ofNullable(entries.get(key)).map(entry -> HotState.of(entry.state));
  }

  private JobRecord recordOf(String key, State state, JobRef job) {
    JobRecord stored = records.job(key, job.name(key));
    return stored != null ? stored : JobRecord.of(key, state.uid(), job);
  }

  private Optional<JobRecord> fromJournal(String key, String name) {
    List<TaskStatus> tasks = new ArrayList<>();
    JobRecord found = null;
    for (Event event : events(key)) {
      if (event instanceof Event.TaskEnded ended && ended.job().equals(name)) {
        tasks.add(ended.task());
      } else if (event instanceof Event.Finished end && end.job().equals(name)) {
        found = JobRecord.of(end, List.copyOf(tasks));
        tasks.clear();
      }
    }
    return Optional.ofNullable(found);
  }

  /** From memory, or just after a takeover from the store. */
  private Optional<Entry.Loaded> loaded(String key) {
    return Optional.ofNullable(entries.get(key))
        .map(entry -> entry.loaded)
        .or(() -> manifest(key).map(PartitionView::load));
  }

  private static Entry.Loaded load(JobConfig config) {
    Plan plan = Plan.ofStored(config, toldByItsPartition -> {});
    return new Entry.Loaded(plan, config.spec().schedule(), config.metadata().labels(), null);
  }

  private JobConfigSummary summary(String key, Entry.Loaded config, State state) {
    int slash = key.indexOf('/');
    Timetable timetable = config.plan().timetable();
    History history = records.history(key);
    return new JobConfigSummary(
        key.substring(0, slash),
        key.substring(slash + 1),
        state.uid().toString(),
        config.labels(),
        config.schedule(),
        timetable == null ? null : timetable.schedule(),
        config.plan().concurrency().policy(),
        state.pause(),
        state.machine().lastSlot(),
        state.nextSlot(),
        state.active().size(),
        state.queue().size(),
        history.recent(),
        history.lastSuccessAt());
  }
}
