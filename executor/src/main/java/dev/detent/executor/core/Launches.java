package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Parallelism;

/** Decides which tasks are made, and when. */
final class Launches {
  /**
   * A Job's tasks that may await creation at once. It bounds a step's records, and a wide Job then
   * advances at the pace at which its Pods appear.
   */
  static final int MAX_UNSEEN = 250;

  private Launches() {}

  static int indexes(JobSpec spec) {
    int size = spec.parallelism() == null ? 1 : spec.parallelism().size();
    if (size < 1 || size > Parallelism.MAX_INDEXES) {
      throw new IllegalArgumentException(
          "parallelism: %d indexes is outside 1-%d".formatted(size, Parallelism.MAX_INDEXES));
    }
    return size;
  }

  /** Makes as many tasks as there is room for, retries first. */
  static void fill(Draft job) {
    if (job.ready == null && job.opened == job.header.indexes()) {
      return;
    }
    int limit = limit(job);
    while (job.load().active() < limit && job.load().unseen() < MAX_UNSEEN) {
      if (job.ready != null) {
        Index index = job.index(job.ready);
        job.ready = requireNonNull(index.retry()).next();
        launch(job, index);
        Cleanup.superseded(job, index.number(), index.attempts());
      } else if (job.opened < job.header.indexes()) {
        launch(job, Index.unopened(job.opened));
        job.opened++;
      } else {
        return;
      }
    }
  }

  /** Sets the time of the next attempt, counted from the end of the last. */
  static void retry(Draft job, Index index, long endedAt, long leastSeconds) {
    long delay = Math.max(leastSeconds, delaySeconds(job.spec(), index.attempts()));
    job.put(index.withRetry(new Index.Retry(Timeouts.plus(endedAt, delay), false, null)));
    tick(job, job.index(index.number()));
  }

  static void tick(Draft job, Index index) {
    Index.Retry retry = index.retry();
    if (retry == null || retry.ready() || job.now < retry.at()) {
      return;
    }
    if (job.decided()) {
      job.put(index.withRetry(null));
    } else {
      job.put(index.withRetry(new Index.Retry(retry.at(), true, job.ready)));
      job.ready = index.number();
    }
  }

  private static long delaySeconds(JobSpec spec, int failed) {
    JobSpec.Backoff backoff = spec.retryBackoff();
    if (backoff == null || spec.retryDelaySeconds() == 0) {
      return spec.retryDelaySeconds();
    }
    double grown = spec.retryDelaySeconds() * Math.pow(backoff.factor(), failed - 1);
    return Math.min((long) grown, backoff.maxDelaySeconds());
  }

  private static int limit(Draft job) {
    Parallelism parallelism = job.spec().parallelism();
    if (parallelism == null) {
      return 1;
    }
    if (parallelism.completionStrategy() == Parallelism.CompletionStrategy.WORK_QUEUE
        && job.score.succeeded() > 0) {
      return 0;
    }
    return requireNonNullElse(parallelism.maxRunning(), Integer.MAX_VALUE);
  }

  private static void launch(Draft job, Index index) {
    int attempt = index.attempts() + 1;
    String name = Tasks.id(job.header.id().key(), job.start(), index.number(), attempt).name();
    Attempt task = Attempt.created(name, job.now);
    Index next = new Index(index.number(), attempt, index.failures(), task, null, index.remnants());
    job.put(next);
    job.order(Action.Verb.START, next, attempt, name);
    job.tell(task.status(next));
  }
}
