package dev.detent.scheduler.core;

import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.JobPhase;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A JobConfig's finished Jobs.
 *
 * @param kept those that still have their Pods, oldest first
 * @param recent the last results whatever the limits, oldest first
 */
public record History(List<Kept> kept, List<Result> recent, @Nullable Instant lastSuccessAt)
    implements Versioned {
  public static final History EMPTY = new History(List.of(), List.of(), null);

  /** Enough for a strip in a list. */
  static final int RECENT = 10;

  /**
   * One Job in the history.
   *
   * @param ttlSeconds the Job's own, if it has one
   */
  public record Kept(
      String name, String uid, boolean succeeded, Instant finishedAt, @Nullable Long ttlSeconds) {}

  public record Result(String job, JobPhase result, Instant at) {}

  public boolean lastFailed() {
    return !recent.isEmpty() && recent.get(recent.size() - 1).result() == JobPhase.FAILED;
  }

  History with(JobRecord job, Instant now) {
    boolean succeeded = job.phase() == JobPhase.SUCCEEDED;
    Kept added =
        new Kept(
            job.name(),
            job.uid(),
            succeeded,
            now,
            job.request() == null ? null : job.request().ttlSeconds());
    return new History(
        Stream.concat(kept.stream(), Stream.of(added)).toList(),
        Stream.concat(
                recent.stream().skip(recent.size() < RECENT ? 0 : 1),
                Stream.of(new Result(job.name(), job.phase(), now)))
            .toList(),
        succeeded ? now : lastSuccessAt);
  }

  History keeping(List<Kept> jobs) {
    return new History(jobs, recent, lastSuccessAt);
  }

  boolean knows(String name) {
    return kept.stream().anyMatch(job -> job.name().equals(name))
        || recent.stream().anyMatch(job -> job.job().equals(name));
  }
}
