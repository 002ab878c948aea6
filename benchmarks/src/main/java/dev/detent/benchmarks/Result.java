package dev.detent.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One system's figures, under the names that the JSON gives them. */
final class Result {
  private final String system;
  private final Map<String, Object> figures = new LinkedHashMap<>();
  private @Nullable Lateness lateness;

  Result(String system) {
    this.system = system;
  }

  /** The median of the rounds after the warm-up, and the very first round beside it. */
  static Result of(String system, Plan plan, List<Lateness> rounds) {
    List<Lateness> counted = rounds.subList(plan.warmUp(), rounds.size());
    Lateness median = Lateness.median(counted);
    Result result = new Result(system);
    result.lateness = median;
    return result
        .with("p50Millis", median.p50Millis())
        .with("p99Millis", median.p99Millis())
        .with("maxMillis", median.maxMillis())
        .with("firstRoundP50Millis", rounds.get(0).p50Millis())
        .with("firstRoundP99Millis", rounds.get(0).p99Millis())
        .with("firstRoundMaxMillis", rounds.get(0).maxMillis())
        .with("roundsMaxMillis", counted.stream().map(Lateness::maxMillis).toList());
  }

  Result with(String name, Object value) {
    figures.put(name, rounded(value));
    return this;
  }

  String system() {
    return system;
  }

  Map<String, Object> figures() {
    return figures;
  }

  Optional<Lateness> lateness() {
    return Optional.ofNullable(lateness);
  }

  double number(String name) {
    return ((Number) requireNonNull(figures.get(name), name)).doubleValue();
  }

  private static Object rounded(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Result::rounded).toList();
    }
    if (value instanceof Double number) {
      double scale = Math.abs(number) < 10 ? 100 : 10;
      return Math.rint(number * scale) / scale;
    }
    return value;
  }
}
