package dev.detent.scheduler.core;

import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.JobSpec;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a manual run brings with it.
 *
 * @param options the final text of each option
 * @param startAfter present until that time has come
 * @param spec present for a Job with no JobConfig
 */
public record RunValues(
    Map<String, String> options,
    Map<String, String> substitutions,
    @Nullable Instant startAfter,
    Concurrency.@Nullable Policy policy,
    @Nullable JobSpec spec)
    implements Versioned {

  RunValues due() {
    return new RunValues(options, substitutions, null, policy, spec);
  }
}
