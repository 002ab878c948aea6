package dev.detent.schemas;

/** Bounds that keep a JobConfig's state, and every record, within Kafka's default 1 MiB. */
public final class Limits {
  /** One native manifest, as compact JSON. A start carries its Job spec and a run's values. */
  public static final int MANIFEST_BYTES = 512 * 1024;

  /** One record of the two input topics, with room left for the scheduler to pass it on. */
  public static final int RECORD_BYTES = 900 * 1024;

  /** A run's option values, substitutions, labels and annotations together. */
  public static final int RUN_VALUES_BYTES = 64 * 1024;

  /**
   * Unfinished Jobs of one JobConfig under any policy; so also the most for {@code maxConcurrency}.
   */
  public static final int ACTIVE_JOBS = 1000;

  /** The most for {@code maxQueued}, {@code catchUp.limit} and the slots of one backfill. */
  public static final int QUEUED_JOBS = 1000;

  /** The most for each history limit. */
  public static final int KEPT_JOBS = 1000;

  private Limits() {}
}
