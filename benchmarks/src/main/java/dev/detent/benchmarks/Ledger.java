package dev.detent.benchmarks;

import java.time.Instant;
import java.util.BitSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every firing of a series of rounds. It gives a round's lateness only if each job fired once. */
final class Ledger {
  private final Rhythm rhythm;
  private final int jobs;
  private final double[][] millis;
  private final BitSet[] fired;
  private @Nullable String fault;

  Ledger(Rhythm rhythm, int jobs, int rounds) {
    this.rhythm = rhythm;
    this.jobs = jobs;
    this.millis = new double[rounds][jobs];
    this.fired = Stream.generate(() -> new BitSet(jobs)).limit(rounds).toArray(BitSet[]::new);
  }

  Rhythm rhythm() {
    return rhythm;
  }

  synchronized void record(int job, Instant slot, Instant seen) {
    long round = rhythm.roundOf(slot);
    if (round >= fired.length) {
      return;
    }
    if (round < 0) {
      fault = "%s fired for %s, before its schedule began".formatted(Workload.name(job), slot);
    } else if (fired[(int) round].get(job)) {
      fault = "%s fired twice in round %d".formatted(Workload.name(job), round + 1);
    } else {
      fired[(int) round].set(job);
      millis[(int) round][job] = Wait.millisBetween(slot, seen);
    }
  }

  synchronized boolean isComplete(int round) {
    return fired[round].cardinality() == jobs;
  }

  /** Sorts outside the lock, so that firings of the next round are not kept waiting. */
  Lateness lateness(int round) {
    check(round);
    return Lateness.of(millis[round]);
  }

  /** Throws unless the round counts. */
  synchronized void check(int round) {
    if (fault != null) {
      throw new BenchmarkException("The run is void: " + fault + ".");
    }
    if (!isComplete(round)) {
      throw new Overrun(
          "Round %d is void: %d of %d jobs fired in time."
              .formatted(round + 1, fired[round].cardinality(), jobs));
    }
  }
}
