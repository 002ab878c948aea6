package dev.detent.executor.core;

import dev.detent.schemas.message.Invocation;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where Jobs are kept. A Job's start, its summary and each of its indexes are separate values, so
 * that a step reads and writes only what it touches. Putting null deletes.
 */
public interface JobStore {
  Invocation.@Nullable Start start(JobId id);

  @Nullable Job job(JobId id);

  @Nullable Index index(JobId id, int number);

  void putStart(JobId id, Invocation.@Nullable Start start);

  void putJob(JobId id, @Nullable Job job);

  void putIndex(JobId id, int number, @Nullable Index index);

  /** Visits every summary, and every index together with its Job's summary. */
  void scan(Consumer<Job> jobs, BiConsumer<Job, Index> indexes);
}
