package dev.detent.api.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Problem;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What became of each document of an apply, in the order sent. */
public record ApplyReply(@JsonInclude List<Result> results, boolean dryRun) {
  public enum Outcome {
    CREATED,
    CONFIGURED,
    UNCHANGED,
    REJECTED,
    /** It is of some other kind, such as a ConfigMap. */
    IGNORED,
    /** Sent to Kafka, with no answer in time. It may yet be taken. */
    UNANSWERED
  }

  /**
   * What became of one document.
   *
   * @param kind {@code JobConfig} or {@code Job}
   * @param changes on a dry run, the fields that would change
   */
  public record Result(
      Outcome outcome,
      @Nullable String kind,
      @Nullable String namespace,
      @Nullable String name,
      @Nullable String message,
      @Nullable Instant nextSlot,
      List<Problem> problems,
      List<Problem> warnings,
      List<Change> changes) {}

  /** One field of the short native manifest. A side is absent where the field is not set. */
  public record Change(
      String field,
      @JsonSetter(nulls = Nulls.SKIP) @Nullable JsonNode from,
      @JsonSetter(nulls = Nulls.SKIP) @Nullable JsonNode to) {}
}
