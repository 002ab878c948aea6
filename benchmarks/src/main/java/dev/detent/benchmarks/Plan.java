package dev.detent.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a run was asked for.
 *
 * @param period the least seconds between Detent's rounds; absent to let the case choose
 */
record Plan(
    int jobs,
    int warmUp,
    int rounds,
    @Nullable Integer period,
    Path detent,
    String javaOptions,
    @Nullable Path jfr) {
  int allRounds() {
    return warmUp + rounds;
  }

  int periodOr(int seconds) {
    return requireNonNullElse(period, seconds);
  }

  /** Time enough for a scheduler that has just started to fire all jobs. */
  int burstPeriod() {
    return periodOr(5 + jobs / 40_000);
  }

  Plan withJobs(int count) {
    return new Plan(count, warmUp, rounds, period, detent, javaOptions, jfr);
  }

  Plan withJavaOption(String flag) {
    return new Plan(jobs, warmUp, rounds, period, detent, flag + " " + javaOptions, jfr);
  }
}
