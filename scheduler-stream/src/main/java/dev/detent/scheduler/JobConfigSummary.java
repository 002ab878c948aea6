package dev.detent.scheduler;

import dev.detent.cron.Schedule;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.State;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One JobConfig, as a list shows it.
 *
 * @param compiled its expressions, as they fire
 * @param recent its last results, oldest first
 */
public record JobConfigSummary(
    String namespace,
    String name,
    String uid,
    Map<String, String> labels,
    @Nullable ScheduleSpec schedule,
    @Nullable Schedule compiled,
    Concurrency.Policy concurrencyPolicy,
    State.@Nullable Pause paused,
    @Nullable Instant lastSlot,
    @Nullable Instant nextSlot,
    int active,
    int queued,
    List<History.Result> recent,
    @Nullable Instant lastSuccessAt) {
  /** Its schedule in words, which takes longer than all the rest. */
  public @Nullable String description() {
    return compiled == null ? null : compiled.describe();
  }
}
