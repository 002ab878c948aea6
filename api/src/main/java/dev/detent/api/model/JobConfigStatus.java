package dev.detent.api.model;

import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.message.JobPhase;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One JobConfig, as a list shows it.
 *
 * @param schedule absent when it runs only on request
 * @param description its schedule in words
 * @param recent its last results, oldest first
 * @param conditions each that holds, with why in a sentence
 */
public record JobConfigStatus(
    String namespace,
    String name,
    String uid,
    Map<String, String> labels,
    @Nullable ScheduleSpec schedule,
    @Nullable String description,
    Concurrency.Policy concurrencyPolicy,
    @Nullable Pause paused,
    @Nullable Instant lastSlot,
    @Nullable Instant nextSlot,
    int active,
    int queued,
    List<Result> recent,
    @Nullable Instant lastSuccessAt,
    Map<Condition, String> conditions) {

  public record Pause(Instant since, @Nullable String note) {}

  public record Result(String job, JobPhase result, Instant at) {}
}
