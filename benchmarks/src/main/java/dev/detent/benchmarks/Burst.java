package dev.detent.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** All jobs are due in the same second. No executor runs, and no peer's handler does any work. */
final class Burst {
  static final String DETENT = "detent";

  private Burst() {}

  static Report run(Plan plan, List<String> systems) throws Exception {
    List<Result> results = new ArrayList<>();
    for (String system : systems) {
      results.addAll(
          Overrun.retrying(
              slack ->
                  List.of(
                      system.equals(DETENT)
                          ? detent(plan, slack)
                          : PeerProcess.measure(system, plan, slack))));
    }
    if (systems.contains(DETENT)) {
      Result detent = results.get(systems.indexOf(DETENT));
      results.stream()
          .filter(peer -> !peer.system().equals(DETENT))
          .forEach(
              peer ->
                  peer.with(
                      "maxOverDetentMax", peer.number("maxMillis") / detent.number("maxMillis")));
    }
    return new Report(
        Report.text(plan.jobs()) + " jobs due in the same second",
        plan,
        results,
        List.of(
            "Lateness runs from the slot until a read_committed consumer has the invocation, or a peer's handler is entered.",
            "The first round is the first of the warm-up, in a JVM that has fired nothing yet."));
  }

  private static Result detent(Plan plan, int slack) throws Exception {
    try (Installation detent = new Installation(plan)) {
      detent.start("scheduler");
      Rhythm rhythm =
          detent.load(plan.burstPeriod() * slack, Duration.ZERO, slack, Workload::together);
      return Rounds.ofBursts(detent, rhythm).result(DETENT);
    }
  }
}
