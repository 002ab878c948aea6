package dev.detent.executor.core;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.JobStatus;

/** What a step asks of the world. None may take effect before the step's state is committed. */
public sealed interface Action {
  /** A record for the job-status topic. Its {@code executor} is left for the host to fill in. */
  record Report(String key, JobStatus status) implements Action {}

  /**
   * A call on a {@code TaskRuntime}.
   *
   * @param process the task is a process, not a Pod
   */
  record Order(Verb verb, TaskId task, boolean process) implements Action {}

  enum Verb {
    START,
    /** After a takeover: the task may have been created; see {@link Jobs#seen}. */
    RECOVER,
    STOP,
    FORCE_STOP,
    RELEASE,
    REMOVE
  }
}
