package dev.detent.schemas.manifest;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a started Job runs. A time-out of 0 is no time-out.
 *
 * @param labels for the Job itself, not its Pods; so are the annotations
 * @param maxAttempts for each index, counting the first
 * @param maxFailedTasks the Job fails when more tasks than this have failed, over all its indexes:
 *     a Kubernetes Job's {@code backoffLimit}
 * @param maxRestarts the Job fails when the container restarts of its unfinished Pods add up to
 *     this (when 0, to more than 0): {@code backoffLimit} under {@code restartPolicy: OnFailure}
 * @param failureRules tried in order on each failed task; no match counts the failure
 * @param literal no variable is substituted, so {@code ${job.name}} stays text
 */
public record JobSpec(
    Map<String, String> labels,
    Map<String, String> annotations,
    int maxAttempts,
    long retryDelaySeconds,
    @Nullable Backoff retryBackoff,
    @Nullable Integer maxFailedTasks,
    @Nullable Integer maxRestarts,
    List<FailureRule> failureRules,
    long pendingTimeoutSeconds,
    long runningTimeoutSeconds,
    long jobTimeoutSeconds,
    boolean forbidForceDeletion,
    boolean literal,
    @Nullable Parallelism parallelism,
    TaskTemplate taskTemplate) {
  public static final int DEFAULT_MAX_ATTEMPTS = 1;
  public static final long DEFAULT_PENDING_TIMEOUT_SECONDS = 900;

  /** Each failure multiplies the retry delay by {@code factor}, up to {@code maxDelaySeconds}. */
  public record Backoff(int factor, long maxDelaySeconds) {
    public static final Backoff DEFAULT = new Backoff(2, 600);
  }
}
