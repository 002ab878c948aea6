package dev.detent.e2e.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.testkit.PodOutcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The JobConfigs of a run, and the user who keeps changing them. Most are Forbid with long Pods: a
 * skipped slot tests the accounting as well as a started one, and costs far less. A busy workload
 * instead has short Pods, half of which fail.
 */
final class Workload {
  private static final List<String> CATCH_UP =
      List.of(
          "",
          "\"catchUp\": {\"policy\": \"All\", \"limit\": 5},",
          "\"startingDeadlineSeconds\": 3,");

  private final Witness witness;
  private final Random random;
  private final List<Spec> lasting = new ArrayList<>();
  private final Deque<Spec> passing = new ArrayDeque<>();
  private final Deque<String> paused = new ArrayDeque<>();
  private final boolean busy;
  private int made;

  Workload(Witness witness, long seed, int size, boolean busy) {
    this.busy = busy;
    this.witness = witness;
    this.random = new Random(seed);
    while (lasting.size() < size) {
      lasting.add(create());
    }
  }

  /** The JobConfigs that exist from the first fault to the last. */
  synchronized List<String> lastingKeys() {
    return lasting.stream().map(Spec::key).toList();
  }

  /** Makes one edit, delete, pause, kill or manual run. */
  synchronized void change() {
    int chosen = random.nextInt(lasting.size());
    Spec spec = lasting.get(chosen);
    switch (random.nextInt(7)) {
      case 0 -> {
        lasting.set(chosen, spec.every(busy || spec.period() == 2 ? 1 : 2));
        witness.apply(lasting.get(chosen));
      }
      case 1 -> witness.apply(spec);
      case 2 -> {
        passing.add(create());
        if (passing.size() > 3) {
          witness.delete(passing.remove().key());
        }
      }
      case 3 -> {
        paused.add(spec.key());
        witness.command(spec.key(), "Pause", "Paused", "CommandAccepted");
        if (paused.size() > 3) {
          witness.command(paused.remove(), "Resume", "Resumed", "CommandAccepted");
        }
      }
      case 4 -> witness.command(spec.key(), "Kill", "CommandAccepted", "Rejected");
      default -> witness.command(spec.key(), "Run", "CommandAccepted", "Rejected");
    }
  }

  synchronized void deleteAll() {
    Stream.concat(lasting.stream(), passing.stream()).map(Spec::key).forEach(witness::delete);
  }

  /**
   * A Pod runs for half to one and a half times what its template says. One in ten fails, unless
   * busy.
   */
  static Function<JsonNode, PodOutcome> outcomes(long seed, boolean busy) {
    Random random = new Random(seed);
    return pod ->
        new PodOutcome(
            Duration.ofMillis((long) (Spec.millisOf(pod) * (0.5 + random.nextDouble()))),
            random.nextInt(busy ? 2 : 10) == 0 ? 1 : 0,
            "done\n");
  }

  private Spec create() {
    int number = made++;
    String catchUp = CATCH_UP.get(number % CATCH_UP.size());
    String key = "team-" + number % 4 + "/job-" + number;
    Spec spec =
        switch (busy ? -1 : number % 50) {
          case -1 -> new Spec(key, 1, "Allow", catchUp, Spec.pod(100));
          case 0 -> new Spec(key, 2, "Allow", catchUp, Spec.pod(500));
          case 1 -> new Spec(key, 2, "Replace", catchUp, Spec.pod(2_500));
          case 2, 3 -> new Spec(key, 1, "Postpone", catchUp, Spec.pod(5_000));
          case 4, 5 -> new Spec(key, 2, "Enqueue", catchUp, Spec.pod(5_000));
          case 6 -> new Spec(key, 1, "Forbid", catchUp, Spec.pod(1_000));
          case 7 ->
              new Spec(
                  key,
                  2,
                  "Forbid",
                  catchUp,
                  "\"parallelism\": {\"withCount\": 3}, " + Spec.pod(8_000));
          default -> new Spec(key, number % 5 == 0 ? 2 : 1, "Forbid", catchUp, Spec.pod(30_000));
        };
    witness.apply(spec);
    return spec;
  }
}
