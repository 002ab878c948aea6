package dev.detent.executor.core;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.Invocation;
import org.jspecify.annotations.Nullable;

/** Something that happens to one Job. */
public sealed interface Input {
  JobId job();

  /** The scheduler's word. */
  record Invoked(String key, Invocation invocation) implements Input {
    @Override
    public JobId job() {
      return new JobId(key, invocation.uid());
    }
  }

  /** A runtime's word. */
  record Observed(TaskId task, Observation observation) implements Input {
    @Override
    public JobId job() {
      return JobId.of(task);
    }
  }

  /**
   * A time has come. An early or repeated tick does nothing.
   *
   * @param index null for the Job as a whole
   */
  record Tick(JobId job, @Nullable Integer index) implements Input {}

  /** Another executor has taken the Job over, and says so in a status. */
  record Adopted(JobId job) implements Input {}

  /** Handling {@code cause} threw. The Job fails, by a path that does not read its spec. */
  record Fault(Input cause, String message) implements Input {
    @Override
    public JobId job() {
      return cause.job();
    }
  }
}
