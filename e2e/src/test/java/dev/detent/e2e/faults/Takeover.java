package dev.detent.e2e.faults;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Measures how long work stops when one of two instances goes, with nothing else wrong. */
final class Takeover {
  private final Installation site;
  private final Witness witness;

  Takeover(Installation site, Witness witness) {
    this.site = site;
    this.witness = witness;
  }

  /** One figure for each service and signal. Rounds take the two instances in turn. */
  Map<String, Duration> measure(int round) {
    Instance scheduler = site.schedulers.get(round % 2);
    Instance executor = site.executors.get(round % 2);
    Map<String, Duration> figures = new LinkedHashMap<>();
    figures.put("SIGTERM to a scheduler", slotDelay(scheduler::terminate));
    figures.put("SIGTERM to an executor", podDelay(executor::terminate));
    site.awaitShared();
    figures.put("kill -9 of an executor", podDelay(executor::kill));
    figures.put("kill -9 of a scheduler", slotDelay(scheduler::kill));
    site.awaitShared();
    return figures;
  }

  /** The longest from a slot until its committed decision was read. */
  private Duration slotDelay(Runnable end) {
    awaitMomentBeforeSlot();
    witness.takeWorstDelay();
    end.run();
    Instant gone = Instant.now().plusSeconds(1);
    Waits.until("every partition fires again", () -> witness.firedAfter(gone));
    return witness.takeWorstDelay();
  }

  /** The longest from a Job's start until its first Pod existed. */
  private Duration podDelay(Runnable end) {
    Instant signal = awaitMomentBeforeSlot();
    end.run();
    Instant gone = Instant.now().plusSeconds(2);
    Waits.until("more Jobs have started", () -> witness.firedAfter(gone));
    Map<String, Instant> firstPods = new HashMap<>();
    Waits.until(
        "those Jobs have Pods",
        () -> {
          site.api
              .created()
              .forEach(pod -> firstPods.putIfAbsent(JobLedger.jobUid(pod), pod.createdAt()));
          return firstPods
              .keySet()
              .containsAll(witness.verifier.jobsStartedBetween(signal, gone).keySet());
        });
    return witness.verifier.jobsStartedBetween(signal, gone).entrySet().stream()
        .map(job -> Duration.between(job.getValue(), firstPods.get(job.getKey())))
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** The worst moment: the slots that follow wait through the whole of the takeover. */
  private Instant awaitMomentBeforeSlot() {
    Instant now = Instant.now();
    Waits.until("every partition fires", () -> witness.firedAfter(now));
    Waits.pass(Math.floorMod(1_950 - System.currentTimeMillis(), 2_000L));
    return Instant.now();
  }
}
