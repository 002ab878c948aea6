package dev.detent.schemas.message;

import dev.detent.schemas.Versioned;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value of the job-status topic. A finished phase is written once, when every task has really
 * ended.
 *
 * @param reason one word for why it failed, was killed or is waiting
 * @param tasks only those that changed, so that a Job of any width fits a record. A task appears
 *     with an ended phase exactly once
 * @param executor the base URL of the instance that has its tasks' live output
 */
public record JobStatus(
    String job,
    String uid,
    Trigger trigger,
    Instant slot,
    Instant at,
    JobPhase phase,
    @Nullable String reason,
    @Nullable String message,
    Progress progress,
    List<TaskStatus> tasks,
    @Nullable String executor)
    implements Versioned {

  /**
   * A Job's counts so far.
   *
   * @param succeeded indexes that have succeeded
   * @param failed indexes that have failed for good
   * @param active tasks that have not ended
   * @param attempts tasks made, over all indexes
   */
  public record Progress(int indexes, int succeeded, int failed, int active, int attempts) {}
}
