package dev.detent.executor.pod;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Counts requests by verb and status code. One that got no answer has the code {@code error}. */
final class RequestCounters {
  private record Series(Verb verb, int code) {}

  private final MeterRegistry registry;
  private final Map<Series, Counter> counters = new ConcurrentHashMap<>();

  RequestCounters(MeterRegistry registry) {
    this.registry = registry;
    // A series that first appears at 1 shows no increase, so an alert would miss the first error.
    for (Verb verb : Verb.values()) {
      int success = verb == Verb.CREATE ? 201 : 200;
      for (int code :
          List.of(success, Reply.NO_ANSWER, 401, 403, 404, 409, 422, 429, 500, 503, 504)) {
        counter(verb, code);
      }
    }
  }

  void count(Verb verb, int code) {
    counter(verb, code).increment();
  }

  private Counter counter(Verb verb, int code) {
    return counters.computeIfAbsent(
        new Series(verb, code),
        series ->
            Counter.builder("detent.kubernetes.requests")
                .description("Requests to the Kubernetes API server")
                .tag("verb", verb.name().toLowerCase(Locale.ROOT))
                .tag("code", code == Reply.NO_ANSWER ? "error" : Integer.toString(code))
                .register(registry));
  }
}
