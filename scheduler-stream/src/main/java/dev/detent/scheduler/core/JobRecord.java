package dev.detent.scheduler.core;

import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one Job, for as long as it is unfinished or in its JobConfig's history.
 *
 * @param key its JobConfig's, or its own if it has none
 * @param tasks at most {@link #MAX_TASKS}; of a wider Job, failures are kept longest
 * @param executor the instance that has its tasks' live output
 * @param request present for a manual run
 */
public record JobRecord(
    String key,
    String name,
    String uid,
    Trigger trigger,
    Instant slot,
    JobPhase phase,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt,
    @Nullable String reason,
    @Nullable String message,
    JobStatus.@Nullable Progress progress,
    List<TaskStatus> tasks,
    @Nullable String executor,
    @Nullable Request request)
    implements Versioned {

  /** Each can carry 5 KiB of text, and the record is rewritten at every report. */
  public static final int MAX_TASKS = 32;

  /** What a manual run was asked with. */
  public record Request(
      Map<String, String> options,
      Map<String, String> labels,
      Map<String, String> annotations,
      @Nullable Long ttlSeconds) {
    static Request of(Command.Run run, Map<String, String> options) {
      return new Request(options, run.labels(), run.annotations(), run.ttlSeconds());
    }
  }

  /** A Job that has not started. */
  public static JobRecord of(String key, UUID jobConfig, JobRef job) {
    return new JobRecord(
        key,
        job.name(key),
        job.uid(jobConfig),
        job.trigger(),
        job.slot(),
        JobPhase.QUEUED,
        null,
        null,
        null,
        null,
        null,
        List.of(),
        null,
        null);
  }

  /** What events still tell of a Job that has left the history. */
  public static JobRecord of(Event.Finished end, List<TaskStatus> tasks) {
    return new JobRecord(
        end.key(),
        end.job(),
        end.uid(),
        end.trigger(),
        end.slot(),
        end.result(),
        end.startedAt(),
        end.at(),
        end.reason(),
        end.message(),
        null,
        tasks,
        null,
        null);
  }

  /** As the scheduler sees a started Job, which may be ahead of the executor's last report. */
  public JobRecord active(State.ActiveJob job) {
    JobPhase seen = phase == JobPhase.QUEUED ? JobPhase.PENDING : phase;
    return new JobRecord(
        key,
        name,
        uid,
        trigger,
        slot,
        job.killed() ? JobPhase.STOPPING : seen,
        job.startedAt(),
        null,
        reason,
        message,
        progress,
        tasks,
        executor,
        request);
  }

  JobRecord withRequest(Request asked) {
    return new JobRecord(
        key,
        name,
        uid,
        trigger,
        slot,
        phase,
        startedAt,
        finishedAt,
        reason,
        message,
        progress,
        tasks,
        executor,
        asked);
  }

  JobRecord finished(Event.Finished end) {
    return of(end, tasks).withRequestOf(this);
  }

  JobRecord reported(Instant started, JobStatus status) {
    Instant finished = status.phase().finished() ? status.at() : null;
    return new JobRecord(
        key,
        name,
        uid,
        trigger,
        slot,
        status.phase(),
        started,
        finished,
        status.reason(),
        status.message(),
        status.progress(),
        merge(status.tasks()),
        status.executor(),
        request);
  }

  private JobRecord withRequestOf(JobRecord other) {
    return other.request == null ? this : withRequest(other.request);
  }

  private List<TaskStatus> merge(List<TaskStatus> changed) {
    Map<String, TaskStatus> byName = new LinkedHashMap<>();
    Stream.concat(tasks.stream(), changed.stream()).forEach(task -> byName.put(task.name(), task));
    return byName.values().stream()
        .sorted(
            Comparator.comparingInt(JobRecord::worth)
                .thenComparingInt(TaskStatus::attempt)
                .reversed())
        .limit(MAX_TASKS)
        .sorted(Comparator.comparingInt(TaskStatus::index).thenComparingInt(TaskStatus::attempt))
        .toList();
  }

  private static int worth(TaskStatus task) {
    return switch (task.phase()) {
      case PENDING, RUNNING -> task.attempt() > 1 ? 2 : 1;
      case FAILED -> 2;
      case SUCCEEDED -> task.attempt() > 1 ? 2 : 0;
      case KILLED -> 0;
    };
  }
}
