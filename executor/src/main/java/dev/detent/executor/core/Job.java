package dev.detent.executor.core;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The summary of a Job, whose size does not depend on its width. With its {@link Index} records it
 * is enough to stop, finish and remove the Job, so the start is dropped when it finishes.
 *
 * @param opened indexes below this have had a task
 * @param ready the first of the indexes whose retry is due and waits for room
 * @param earlier attempts that were followed by another and whose Pods are kept, oldest first
 * @param note the latest news of any task
 * @param verdict the result, from when it is decided until the last task has ended
 * @param swept how far stopping, or later removal, has gone through the indexes
 * @param existed some task has been seen to exist
 * @param closedAt when it finished, or later when it was removed
 */
public record Job(
    Header header,
    JobPhase phase,
    Load load,
    Score score,
    int opened,
    @Nullable Integer ready,
    List<Earlier> earlier,
    @Nullable Note note,
    @Nullable Verdict verdict,
    int swept,
    boolean existed,
    Removal removal,
    long closedAt)
    implements Versioned {

  /** What never changes. */
  record Header(
      JobId id,
      String name,
      String namespace,
      Trigger trigger,
      Instant slot,
      boolean process,
      int indexes,
      long startedAt,
      Timeouts timeouts) {
    long deadline() {
      return Timeouts.expiry(startedAt, timeouts.job());
    }

    Action.Order order(Action.Verb verb, int index, int attempt, String task) {
      return new Action.Order(
          verb, new TaskId(id.key(), name, id.uid(), namespace, task, index, attempt), process);
    }
  }

  /**
   * What has happened so far.
   *
   * @param succeeded indexes, as is {@code failed}
   * @param ruleHits for each success rule, how many of its indexes have succeeded
   */
  record Score(int succeeded, int failed, int failedTasks, List<Integer> ruleHits) {}

  record Earlier(int index, int attempt) {}

  record Verdict(JobPhase phase, Note note) {}

  enum Removal {
    NOT_ASKED,
    ASKED,
    /** Only the summary is left, for a moment, so that a repeated start is known. */
    DONE
  }

  static Job of(String key, Invocation.Start start, int indexes, long now) {
    Header header =
        new Header(
            new JobId(key, start.uid()),
            start.job(),
            start.namespace(),
            start.trigger(),
            start.slot(),
            start.spec().taskTemplate() instanceof TaskTemplate.ProcessTemplate,
            indexes,
            now,
            Timeouts.of(start.spec()));
    Score score = new Score(0, 0, 0, List.of());
    return new Job(
        header,
        JobPhase.PENDING,
        Load.NONE,
        score,
        0,
        null,
        List.of(),
        null,
        null,
        0,
        false,
        Removal.NOT_ASKED,
        0);
  }

  public JobId id() {
    return header.id();
  }

  boolean decided() {
    return verdict != null || phase.finished();
  }

  long dueAt() {
    if (phase.finished()) {
      return Cleanup.dueAt(this);
    }
    if (verdict == null) {
      return header.deadline();
    }
    return swept < opened ? 0 : Timeouts.NEVER;
  }
}
