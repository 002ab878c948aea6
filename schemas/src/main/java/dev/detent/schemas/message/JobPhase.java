package dev.detent.schemas.message;

/** Where a Job stands. */
public enum JobPhase {
  /** The scheduler holds it back. */
  QUEUED,
  /** Started, with no task running yet. */
  PENDING,
  RUNNING,
  /** No task is running, and one is waiting for its next attempt. */
  RETRY_BACKOFF,
  /** Its result is decided, and its tasks are being stopped. */
  STOPPING,
  SUCCEEDED,
  FAILED,
  KILLED;

  public boolean finished() {
    return this == SUCCEEDED || this == FAILED || this == KILLED;
  }
}
