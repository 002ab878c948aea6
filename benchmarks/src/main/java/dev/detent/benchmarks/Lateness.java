package dev.detent.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** How late one round's jobs were. */
record Lateness(double minMillis, double p50Millis, double p99Millis, double maxMillis) {
  static Lateness of(double[] millis) {
    double[] sorted = millis.clone();
    Arrays.sort(sorted);
    return new Lateness(sorted[0], rank(sorted, 50), rank(sorted, 99), rank(sorted, 100));
  }

  /** Each figure's own median over the rounds. */
  static Lateness median(List<Lateness> rounds) {
    return new Lateness(
        median(rounds, Lateness::minMillis),
        median(rounds, Lateness::p50Millis),
        median(rounds, Lateness::p99Millis),
        median(rounds, Lateness::maxMillis));
  }

  static <T> double median(List<T> rounds, ToDoubleFunction<T> figure) {
    double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The nearest rank, so always a value that was measured. */
  private static double rank(double[] sorted, int percent) {
    return sorted[(int) Math.ceil(sorted.length * (long) percent / 100.0) - 1];
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "p50 %,.0f ms, p99 %,.0f ms, last %,.0f ms", p50Millis, p99Millis, maxMillis);
  }
}
