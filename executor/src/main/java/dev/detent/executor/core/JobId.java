package dev.detent.executor.core;

import dev.detent.executor.task.TaskId;

/** Names a Job in the executor's state: its record key, and the uid that no other Job shares. */
public record JobId(String key, String uid) {
  public static JobId of(TaskId task) {
    return new JobId(task.key(), task.jobUid());
  }
}
