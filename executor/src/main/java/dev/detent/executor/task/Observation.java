package dev.detent.executor.task;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a runtime has seen of a task. Any of these may be repeated, and those before {@link Ended}
 * may be left out. Texts are cut to {@link #MAX_MESSAGE} characters by whoever makes them.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(Observation.NotCreated.class),
  @JsonSubTypes.Type(Observation.Pending.class),
  @JsonSubTypes.Type(Observation.Running.class),
  @JsonSubTypes.Type(Observation.Ended.class),
  @JsonSubTypes.Type(Observation.Released.class),
  @JsonSubTypes.Type(Observation.Removed.class),
  @JsonSubTypes.Type(Observation.Stray.class)
})
public sealed interface Observation {
  int MAX_MESSAGE = 1024;

  /** Creation has failed for a passing cause, such as a full quota, and is still being tried. */
  record NotCreated(String reason, String message) implements Observation {}

  /**
   * It exists, and no main container is running: scheduling, pulls, init, {@code CrashLoopBackOff}.
   *
   * @param restarts summed over its containers and init containers, native sidecars left out
   */
  record Pending(@Nullable String reason, @Nullable String message, int restarts)
      implements Observation {}

  /**
   * It is running.
   *
   * @param message which containers are still running, when others have ended
   */
  record Running(Instant since, @Nullable String message, int restarts) implements Observation {}

  /**
   * It has really ended, or will never exist.
   *
   * @param exitCodes of each container that ended, by name, the one that best explains the outcome
   *     first; a process is named {@code main}
   * @param conditions the Pod's conditions, from type to status
   * @param output its last lines, within {@code TaskStatus.MAX_OUTPUT_BYTES}
   */
  record Ended(
      Outcome outcome,
      @Nullable Instant startedAt,
      Instant at,
      @Nullable String reason,
      @Nullable String message,
      List<ExitCode> exitCodes,
      Map<String, String> conditions,
      @Nullable String output)
      implements Observation {}

  record ExitCode(String container, int code) {}

  enum Outcome {
    SUCCEEDED,
    /** It failed, was evicted or stopped, or vanished: an attempt is used. */
    FAILED,
    /** It can never be created as it is written, so another attempt is pointless. */
    REFUSED
  }

  /** Answers {@link TaskRuntime#release}. */
  record Released() implements Observation {}

  /** Answers {@link TaskRuntime#remove}. */
  record Removed() implements Observation {}

  /**
   * A Pod of this installation still holds our finalizer, and this runtime was not asked to follow
   * it. Each executor reports these now and then; the one that owns the key removes the Pod if no
   * Job accounts for it.
   */
  record Stray() implements Observation {}
}
