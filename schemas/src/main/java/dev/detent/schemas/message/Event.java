package dev.detent.schemas.message;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Versioned;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value of the events topic: one decision or outcome. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(Event.Accepted.class),
  @JsonSubTypes.Type(Event.Rejected.class),
  @JsonSubTypes.Type(Event.Deleted.class),
  @JsonSubTypes.Type(Event.Paused.class),
  @JsonSubTypes.Type(Event.Resumed.class),
  @JsonSubTypes.Type(Event.CommandAccepted.class),
  @JsonSubTypes.Type(Event.Queued.class),
  @JsonSubTypes.Type(Event.Started.class),
  @JsonSubTypes.Type(Event.Skipped.class),
  @JsonSubTypes.Type(Event.Killing.class),
  @JsonSubTypes.Type(Event.TaskEnded.class),
  @JsonSubTypes.Type(Event.Finished.class)
})
public sealed interface Event extends Versioned {
  /** The record's key: {@code namespace/name}, unless it answers a record whose key was not. */
  String key();

  Instant at();

  /** Each record of the two input topics gets exactly one answer. */
  sealed interface Answer extends Event {
    /** The record's {@code detent-request} header, or else its command's id. */
    @Nullable String request();
  }

  /** An event about one Job. */
  sealed interface OfJob extends Event {
    String job();
  }

  enum Change {
    CREATED,
    CONFIGURED,
    UNCHANGED
  }

  record Accepted(
      String key,
      Instant at,
      @Nullable String request,
      Change change,
      @Nullable Instant nextSlot,
      List<Problem> warnings)
      implements Answer {}

  /**
   * A record changed nothing; the last good version stays in force.
   *
   * @param notFound it names a JobConfig or a Job that does not exist
   */
  record Rejected(
      String key, Instant at, @Nullable String request, List<Problem> problems, boolean notFound)
      implements Answer {}

  record Deleted(String key, Instant at, @Nullable String request) implements Answer {}

  record Paused(String key, Instant at, @Nullable String request, @Nullable String note)
      implements Answer {}

  record Resumed(String key, Instant at, @Nullable String request, @Nullable Instant nextSlot)
      implements Answer {}

  /**
   * Answers a run, a kill or a backfill, and any command that had nothing left to do.
   *
   * @param jobs the Jobs that it made or is ending
   * @param repeated its id had been seen, so nothing more was done
   */
  record CommandAccepted(
      String key,
      Instant at,
      @Nullable String request,
      String message,
      List<String> jobs,
      boolean repeated,
      List<Problem> warnings)
      implements Answer {}

  /** A Job waits. Later it is started or skipped; one that was asked for may instead be killed. */
  record Queued(String key, Instant at, String job, Trigger trigger, Instant slot, String message)
      implements OfJob {}

  record Started(String key, Instant at, String job, String uid, Trigger trigger, Instant slot)
      implements OfJob {}

  /** The {@code count} slots from {@code first} to {@code last} start no Job. */
  record Skipped(
      String key,
      Instant at,
      Instant first,
      Instant last,
      long count,
      SkipReason reason,
      String message)
      implements Event {}

  record Killing(String key, Instant at, String job, String reason, String message)
      implements OfJob {}

  record TaskEnded(String key, Instant at, String job, TaskStatus task) implements OfJob {}

  /**
   * A Job's result.
   *
   * @param startedAt absent when it was killed while queued, or its JobConfig is gone
   */
  record Finished(
      String key,
      Instant at,
      String job,
      String uid,
      Trigger trigger,
      Instant slot,
      @Nullable Instant startedAt,
      JobPhase result,
      @Nullable String reason,
      @Nullable String message,
      int attempts)
      implements OfJob {}
}
