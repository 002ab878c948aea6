package dev.detent.schemas.message;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.JobSpec;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value of the invocations topic: the scheduler's word to the executor about one Job. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(Invocation.Start.class),
  @JsonSubTypes.Type(Invocation.Kill.class),
  @JsonSubTypes.Type(Invocation.Remove.class)
})
public sealed interface Invocation extends Versioned {
  /** The Job's name. */
  String job();

  /** The Job's identity, which a later Job of the same name does not share. */
  String uid();

  /**
   * Starts a Job. It is answered, in the end, by exactly one finished status.
   *
   * @param slot for a manual run, the time for which it was asked
   * @param options each option's final text, by name
   * @param substitutions by full variable name; they win over every other value
   */
  record Start(
      String job,
      String uid,
      Trigger trigger,
      Instant slot,
      String namespace,
      @Nullable Origin jobConfig,
      Map<String, String> options,
      Map<String, String> substitutions,
      JobSpec spec)
      implements Invocation {}

  /** The JobConfig that a Job comes from. The last two are empty when it has no schedule. */
  record Origin(String name, String uid, String cronSchedule, String cronTimezone) {}

  /**
   * Stops a Job's tasks. It does nothing to a finished Job.
   *
   * @param reason one word, such as {@code Replaced}, which becomes the reason of its result
   */
  record Kill(String job, String uid, String reason, String message) implements Invocation {}

  /** Deletes a Job's Pods and forgets it, once it has finished. */
  record Remove(String job, String uid) implements Invocation {}
}
