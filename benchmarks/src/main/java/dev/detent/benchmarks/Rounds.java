package dev.detent.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What Detent's rounds came to, the warm-up included. */
record Rounds(Installation detent, Rhythm rhythm, List<Lateness> lateness, List<Duration> cpu) {
  // The scheduler does most of a round's work in the second before its slot.
  private static final Duration LEAD = Duration.ofSeconds(1);

  /** Rounds in which all jobs are due together, as the invocations topic shows them. */
  static Rounds ofBursts(Installation detent, Rhythm rhythm) throws Exception {
    try (Tail invocations = new Tail(detent.clients(), Invocations.TOPIC)) {
      return watch(
          detent, follow(detent.plan(), rhythm, invocations), Duration.ZERO, invocations::check);
    }
  }

  static Ledger follow(Plan plan, Rhythm rhythm, Tail invocations) {
    Ledger ledger = new Ledger(rhythm, plan.jobs(), plan.allRounds());
    invocations.tell(new Invocations(ledger));
    return ledger;
  }

  /**
   * Waits for each round in turn.
   *
   * @param grace how far a round may reach into the next
   * @param collect brings the ledger up to date, or throws if it no longer can
   */
  static Rounds watch(Installation detent, Ledger ledger, Duration grace, Runnable collect)
      throws Exception {
    Rhythm rhythm = ledger.rhythm();
    int rounds = detent.plan().allRounds();
    List<Duration> cpu = new ArrayList<>();
    detent.startRecording();
    for (int i = 0; i < rounds; i++) {
      int round = i;
      Wait.until(rhythm.slot(round).minus(LEAD));
      Duration before = detent.cpu();
      Wait.by(
          rhythm.slot(round + 1).plus(grace),
          () -> {
            collect.run();
            detent.checkAlive();
            return ledger.isComplete(round);
          });
      ledger.check(round);
      // What follows the last commit, such as a collection, is part of a round's cost.
      Wait.until(
          Collections.min(
              List.of(Instant.now().plusMillis(500), rhythm.slot(round + 1).minus(LEAD))));
      cpu.add(detent.cpu().minus(before));
      Progress.say("detent: round %d: %s".formatted(round + 1, ledger.lateness(round)));
    }
    // A second firing of the last round's jobs would come after the first.
    Thread.sleep(1_000);
    collect.run();
    detent.saveRecording();
    return new Rounds(
        detent, rhythm, IntStream.range(0, rounds).mapToObj(ledger::lateness).toList(), cpu);
  }

  Result result(String system) {
    Plan plan = detent.plan();
    return Result.of(system, plan, lateness)
        .with("jobs", plan.jobs())
        .with("periodSeconds", rhythm.period())
        .with("loadSeconds", detent.loadSeconds())
        .with(
            "cpuPerFiringMicros",
            Lateness.median(cpu.subList(plan.warmUp(), cpu.size()), Duration::toNanos)
                / 1e3
                / plan.jobs());
  }
}
