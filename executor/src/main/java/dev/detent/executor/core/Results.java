package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.Parallelism.CompletionStrategy;
import dev.detent.schemas.message.JobPhase;

/** Decides a Job's result, trying the causes in the order that a Kubernetes Job does. */
final class Results {
  private Results() {}

  static void succeeded(Draft job, int index) {
    Job.Score score = job.score;
    job.score =
        new Job.Score(score.succeeded() + 1, score.failed(), score.failedTasks(), score.ruleHits());
    if (job.decided()) {
      return;
    }
    if (job.score.succeeded() == job.header.indexes()) {
      job.decide(JobPhase.SUCCEEDED, Note.NONE);
      return;
    }
    Parallelism parallelism = requireNonNull(job.spec().parallelism());
    judgeIndexes(job, parallelism);
    if (SuccessRules.count(job, parallelism.successRules(), index)) {
      job.decide(JobPhase.SUCCEEDED, new Note("SuccessRule", "A success rule was met"));
    }
  }

  /**
   * Counts a failed task.
   *
   * @param spent its index will have no other
   * @param fatal a rule says that the Job fails with it
   */
  static void failed(Draft job, Note why, boolean spent, boolean fatal) {
    count(job, spent ? 1 : 0, 1);
    JobSpec spec = job.spec();
    Note detail = new Note(null, why.message());
    if (fatal) {
      fail(job, "FailureRule", detail.after("A failure rule ended the Job"));
    } else if (spec.maxFailedTasks() != null && job.score.failedTasks() > spec.maxFailedTasks()) {
      String sentence = "More than %d tasks failed".formatted(spec.maxFailedTasks());
      fail(job, "MaxFailedTasksExceeded", why.after(sentence));
    } else if (spec.parallelism() != null) {
      judgeIndexes(job, spec.parallelism());
    } else if (spent) {
      job.decide(JobPhase.FAILED, why);
    }
  }

  static void count(Draft job, int indexes, int tasks) {
    Job.Score score = job.score;
    job.score =
        new Job.Score(
            score.succeeded(),
            score.failed() + indexes,
            score.failedTasks() + tasks,
            score.ruleHits());
  }

  static void judgeRestarts(Draft job, Attempt task) {
    Integer limit = job.decided() ? null : job.spec().maxRestarts();
    long restarts = job.load().restarts();
    if (limit != null && restarts >= Math.max(1, limit)) {
      String sentence =
          "Containers restarted %d times, and the limit is %d".formatted(restarts, limit);
      fail(job, "MaxRestartsExceeded", task.note().after(sentence));
    }
  }

  static void judgeDeadline(Draft job, long time) {
    if (!job.decided() && time >= job.header.deadline()) {
      String sentence = "The Job time-out of %d s passed".formatted(job.header.timeouts().job());
      fail(job, "JobTimeout", requireNonNullElse(job.note, Note.NONE).after(sentence));
    }
  }

  private static void judgeIndexes(Draft job, Parallelism parallelism) {
    int succeeded = job.score.succeeded();
    int failed = job.score.failed();
    boolean allEnded = succeeded + failed == job.header.indexes();
    CompletionStrategy strategy = parallelism.completionStrategy();
    if (strategy != CompletionStrategy.ALL_SUCCESSFUL && succeeded > 0) {
      if (strategy == CompletionStrategy.ANY_SUCCESSFUL || job.load().active() == 0) {
        job.decide(JobPhase.SUCCEEDED, Note.NONE);
      }
    } else if (strategy == CompletionStrategy.ALL_SUCCESSFUL
        && failed > parallelism.maxFailedIndexes()) {
      Note last = requireNonNullElse(job.note, Note.NONE);
      if (parallelism.maxFailedIndexes() == 0) {
        job.decide(JobPhase.FAILED, last);
      } else {
        String sentence = "More than %d indexes failed".formatted(parallelism.maxFailedIndexes());
        fail(job, "MaxFailedIndexesExceeded", last.after(sentence));
      }
    } else if (allEnded && failed > 0) {
      fail(job, "FailedIndexes", "%d of %d indexes failed".formatted(failed, job.header.indexes()));
    }
  }

  /** A work queue that has had its success is done once its last task ends, however that does. */
  static void judgeIgnored(Draft job) {
    Parallelism parallelism = job.spec().parallelism();
    if (parallelism != null) {
      judgeIndexes(job, parallelism);
    }
  }

  private static void fail(Draft job, String reason, String message) {
    job.decide(JobPhase.FAILED, new Note(reason, message));
  }
}
