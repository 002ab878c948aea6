package dev.detent.scheduler;

import static java.util.Objects.requireNonNullElse;

import dev.detent.scheduler.core.Plan;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Turns manifests into what stays in memory, sharing what is alike and keeping to a budget. */
final class Loader {
  // Sharing only has to catch the common values; starting afresh bounds the table.
  private static final int MAX_SHARED = 10_000;

  /** Bytes of start JSON that the process may yet keep. Past it, a firing reads its manifest. */
  private final AtomicLong budget;

  private final Map<Plan, Plan> plans = new HashMap<>();
  private final Map<ScheduleSpec, ScheduleSpec> schedules = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();

  Loader(AtomicLong budget) {
    this.budget = budget;
  }

  Entry.Loaded load(Entry entry, JobConfig config, Plan plan, UUID uid) {
    unload(entry);
    byte[] tail = plan.timetable() != null && budget.get() > 0 ? StartJson.tail(config, uid) : null;
    budget.addAndGet(tail == null ? 0 : -tail.length);
    Map<String, String> labels = new HashMap<>();
    config
        .metadata()
        .labels()
        .forEach((name, value) -> labels.put(shared(texts, name), shared(texts, value)));
    ScheduleSpec schedule = config.spec().schedule();
    Entry.Loaded loaded =
        new Entry.Loaded(
            shared(plans, plan),
            schedule == null ? null : shared(schedules, schedule),
            Map.copyOf(labels),
            tail);
    entry.loaded = loaded;
    return loaded;
  }

  void unload(Entry entry) {
    Entry.Loaded loaded = entry.loaded;
    if (loaded != null && loaded.startTail() != null) {
      budget.addAndGet(loaded.startTail().length);
    }
    entry.loaded = null;
  }

  private static <T> T shared(Map<T, T> table, T value) {
    if (table.size() >= MAX_SHARED) {
      table.clear();
    }
    return requireNonNullElse(table.putIfAbsent(value, value), value);
  }
}
