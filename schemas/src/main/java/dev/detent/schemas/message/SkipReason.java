package dev.detent.schemas.message;

/** Why a slot started no Job. */
public enum SkipReason {
  /** It was missed, or was waiting, and a later slot took its place. */
  SUPERSEDED,
  CATCH_UP_LIMIT,
  STARTING_DEADLINE,
  /** The policy is {@code Forbid}, and the limit was reached. */
  CONCURRENCY,
  QUEUE_FULL,
  /** The JobConfig has as many unfinished Jobs as any may have. */
  TOO_MANY_ACTIVE,
  PAUSED,
  DISABLED,
  /** It was waiting, and someone killed it. */
  KILLED,
  DELETED
}
