package dev.detent.schemas.manifest;

/** What becomes of a slot that comes while {@code maxConcurrency} Jobs are active. */
public record Concurrency(Policy policy, int maxConcurrency, int maxQueued) {
  public static final Concurrency DEFAULT = new Concurrency(Policy.ALLOW, 1, 20);

  public enum Policy {
    ALLOW,
    FORBID,
    POSTPONE,
    ENQUEUE,
    REPLACE
  }
}
