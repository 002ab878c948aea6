package dev.detent.schemas.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One run that someone asks for: a {@code kind: Job} manifest. It has a {@code name} or a {@code
 * generateName}, and a {@code configName} or a {@code job} of its own.
 */
public record JobRequest(Metadata metadata, Spec spec) implements Manifest {
  public record Metadata(
      @Nullable String name,
      @Nullable String generateName,
      String namespace,
      Map<String, String> labels,
      Map<String, String> annotations) {}

  /**
   * What a Job manifest says.
   *
   * @param concurrencyPolicy overrides the JobConfig's policy for this run
   * @param ttlSeconds how long the Job is kept once finished, instead of the JobConfig's setting
   */
  public record Spec(
      @Nullable String configName,
      Map<String, JsonNode> optionValues,
      Map<String, String> substitutions,
      @Nullable Instant startAfter,
      Concurrency.@Nullable Policy concurrencyPolicy,
      @Nullable Long ttlSeconds,
      @Nullable JobSpec job) {}
}
