package dev.detent.schemas.message;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.JobSpec;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value of the commands topic. A second command with the same id does nothing more. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(Command.Run.class),
  @JsonSubTypes.Type(Command.Kill.class),
  @JsonSubTypes.Type(Command.Pause.class),
  @JsonSubTypes.Type(Command.Resume.class),
  @JsonSubTypes.Type(Command.Backfill.class)
})
public sealed interface Command extends Versioned {
  String id();

  /**
   * Asks for one Job.
   *
   * @param job its name; made from the JobConfig's name and the id when absent
   * @param optionValues typed as the options are
   * @param optionTexts values as typed on a command line, read by each option's type
   * @param spec for a Job with no JobConfig, which is then keyed by its own name
   */
  record Run(
      String id,
      @Nullable String job,
      Map<String, JsonNode> optionValues,
      Map<String, String> optionTexts,
      Map<String, String> substitutions,
      @Nullable Instant startAfter,
      Concurrency.@Nullable Policy concurrencyPolicy,
      @Nullable Long ttlSeconds,
      Map<String, String> labels,
      Map<String, String> annotations,
      @Nullable JobSpec spec)
      implements Command {
    /** A run with nothing but defaults. */
    public static Run of(String id) {
      return new Run(
          id, null, Map.of(), Map.of(), Map.of(), null, null, null, Map.of(), Map.of(), null);
    }
  }

  /**
   * Ends a Job.
   *
   * @param job every active and queued Job of the JobConfig when absent
   */
  record Kill(String id, @Nullable String job) implements Command {}

  record Pause(String id, @Nullable String note) implements Command {}

  record Resume(String id) implements Command {}

  /** Asks for one Job for each past slot in a range, both ends included. */
  record Backfill(String id, Instant from, Instant to) implements Command {}
}
