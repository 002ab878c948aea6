package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;

import dev.detent.schemas.message.Invocation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps Jobs on the heap, for tests and simulations. */
public final class MemoryJobStore implements JobStore {
  private record Place(JobId id, int number) {}

  private final Map<JobId, Invocation.Start> starts = new HashMap<>();
  private final Map<JobId, Job> jobs = new LinkedHashMap<>();
  private final Map<Place, Index> indexes = new LinkedHashMap<>();

  /** The number of values held. */
  public int size() {
    return starts.size() + jobs.size() + indexes.size();
  }

  @Override
  public Invocation.@Nullable Start start(JobId id) {
    return starts.get(id);
  }

  @Override
  public @Nullable Job job(JobId id) {
    return jobs.get(id);
  }

  @Override
  public @Nullable Index index(JobId id, int number) {
    return indexes.get(new Place(id, number));
  }

  @Override
  public void putStart(JobId id, Invocation.@Nullable Start start) {
    starts.compute(id, (key, old) -> start);
  }

  @Override
  public void putJob(JobId id, @Nullable Job job) {
    jobs.compute(id, (key, old) -> job);
  }

  @Override
  public void putIndex(JobId id, int number, @Nullable Index index) {
    indexes.compute(new Place(id, number), (key, old) -> index);
  }

  @Override
  public void scan(Consumer<Job> eachJob, BiConsumer<Job, Index> eachIndex) {
    jobs.values().forEach(eachJob);
    indexes.forEach((place, index) -> eachIndex.accept(requireNonNull(job(place.id())), index));
  }
}
