package dev.detent.executor.core;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.TaskTemplate;
import java.time.Instant;

/**
 * A Job's time limits in seconds, where 0 is none. Times in the core are epoch milliseconds.
 *
 * @param force from a graceful stop to a forced one
 */
record Timeouts(long pending, long running, long job, long force) {
  static final long NEVER = Long.MAX_VALUE;

  /** What Kubernetes gives a Pod that names no grace period. */
  private static final long DEFAULT_GRACE_SECONDS = 30;

  /** Time for a healthy kubelet to kill the containers and say so; forcing loses that word. */
  private static final long FORCE_MARGIN_SECONDS = 30;

  /** A thousand years, which no sum of times here can overflow. */
  private static final long MAX_SECONDS = 1000L * 365 * 24 * 3600;

  static Timeouts of(JobSpec spec) {
    long grace =
        spec.taskTemplate() instanceof TaskTemplate.PodTemplate pod
            ? pod.spec().path("terminationGracePeriodSeconds").asLong(DEFAULT_GRACE_SECONDS)
            : DEFAULT_GRACE_SECONDS;
    return new Timeouts(
        spec.pendingTimeoutSeconds(),
        spec.runningTimeoutSeconds(),
        spec.jobTimeoutSeconds(),
        spec.forbidForceDeletion() ? 0 : bounded(grace) + FORCE_MARGIN_SECONDS);
  }

  static long expiry(long from, long seconds) {
    return seconds <= 0 ? NEVER : plus(from, seconds);
  }

  static long plus(long from, long seconds) {
    return from + bounded(seconds) * 1000;
  }

  static long bounded(long seconds) {
    return Math.max(0, Math.min(seconds, MAX_SECONDS));
  }

  /** A runtime's time, held to what is possible: its clock is not ours. */
  static long within(Instant time, long earliest, long latest) {
    if (time.isAfter(Instant.ofEpochMilli(latest))) {
      return latest;
    }
    return time.isBefore(Instant.ofEpochMilli(earliest))
        ? Math.min(earliest, latest)
        : time.toEpochMilli();
  }
}
