package dev.detent.api.model;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.Key;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One Job.
 *
 * @param jobConfig absent for a Job with a spec of its own
 * @param options those that a manual run was given
 * @param tasks of a very wide Job, only the 32 most telling
 */
public record Job(
    String namespace,
    String name,
    String uid,
    @Nullable String jobConfig,
    Trigger trigger,
    Instant slot,
    JobPhase phase,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt,
    @Nullable String reason,
    @Nullable String message,
    JobStatus.@Nullable Progress progress,
    Map<String, String> labels,
    Map<String, String> options,
    List<TaskStatus> tasks) {

  /** The key of its records and events. */
  public Key key() {
    return new Key(namespace, requireNonNullElse(jobConfig, name));
  }
}
