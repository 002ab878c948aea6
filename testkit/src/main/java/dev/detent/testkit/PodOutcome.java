package dev.detent.testkit;

import java.time.Duration;

/** How a Pod run by {@link StandInApiServer#runPods} goes: its time, exit code and output. */
public record PodOutcome(Duration after, int exitCode, String output) {
  public static PodOutcome exit(Duration after, int exitCode) {
    return new PodOutcome(after, exitCode, "");
  }
}
