package dev.detent.e2e.faults;

import dev.detent.testkit.PodOutcome;
import dev.detent.testkit.StandInApiServer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/** A thousand Jobs due on one second, behind more than that in a namespace whose quota is full. */
final class Burst {
  static final int JOBS = 1_000;
  static final String FULL = "full";

  private Burst() {}

  /** How long after their slot the Pods existed, in order. Both services must be ready. */
  static List<Duration> run(StandInApiServer api, Witness witness) {
    api.runPods(pod -> PodOutcome.exit(Duration.ofSeconds(1), 0));
    api.faults().exhaustQuota(FULL);
    for (int i = 0; i < 12; i++) {
      witness.apply(
          new Spec(
              FULL + "/wide-" + i,
              5,
              "Forbid",
              "",
              "\"parallelism\": {\"withCount\": 100}, " + Spec.pod(0)));
    }
    Waits.until("the full namespace is refusing Pods", () -> api.requests("create") > 100);
    Instant slot = applyBurst(witness);
    Supplier<List<Duration>> delays =
        () ->
            api.created().stream()
                .filter(pod -> slot.toString().equals(pod.annotations().get("detent.dev/slot")))
                .map(pod -> Duration.between(slot, pod.createdAt()))
                .toList();
    Waits.within(Waits.PATIENCE, () -> delays.get().size() >= JOBS);
    return delays.get();
  }

  static String describe(List<Duration> delays) {
    return delays.isEmpty()
        ? "No Job got its Pod."
        : "%d of %d Jobs got their Pods: half within %d ms of the slot, all within %d ms."
            .formatted(
                delays.size(),
                JOBS,
                delays.get(delays.size() / 2).toMillis(),
                delays.get(delays.size() - 1).toMillis());
  }

  /** Returns the first slot that comes after all have been accepted. */
  private static Instant applyBurst(Witness witness) {
    int period = 20;
    for (int i = 0; i < JOBS; i++) {
      witness.apply(new Spec("default/burst-" + i, period, "Allow", "", Spec.pod(0)));
    }
    Waits.until("the JobConfigs are accepted", witness.verifier::allAnswered);
    return Instant.ofEpochSecond((Instant.now().getEpochSecond() / period + 1) * period);
  }
}
