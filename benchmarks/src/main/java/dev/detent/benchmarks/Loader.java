package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Applies JobConfigs as any producer would, and waits until the scheduler has accepted them. */
final class Loader {
  private static final String NEVER_DUE =
      Workload.schedule("0 0 * * * ?", Instant.parse("2090-01-01T00:00:00Z"), null);

  private final Clients clients;
  private final Runnable checkAlive;

  Loader(Clients clients, Runnable checkAlive) {
    this.clients = clients;
    this.checkAlive = checkAlive;
  }

  /**
   * How many seconds the jobs will take to load. A schedule must name its first slot before it is
   * loaded, so some of the jobs are timed with one that is never due, and later applied again.
   */
  double estimate(int jobs) throws Exception {
    int half = Math.min(jobs, Math.max(20_000, jobs / 10)) / 2;
    apply(0, half, NEVER_DUE);
    // The first half only warms the scheduler up.
    return apply(half, 2 * half, NEVER_DUE) * jobs / half;
  }

  /** Returns the seconds from the first record sent to the last Accepted event. */
  double apply(int from, int to, String schedule) throws Exception {
    AtomicInteger awaited = new AtomicInteger(to - from);
    TextField type = new TextField("type");
    try (Tail events = new Tail(clients, "detent.events");
        KafkaProducer<byte[], byte[]> producer = clients.producer(Map.of())) {
      events.tell(
          (key, value, seen) -> {
            switch (type.in(value)) {
              case "Accepted" -> awaited.decrementAndGet();
              case "Rejected" ->
                  throw new BenchmarkException("Detent refused: " + UTF_8.decode(value));
              default -> {}
            }
          });
      Instant start = Instant.now();
      for (int job = from; job < to; job++) {
        var unused =
            producer.send(
                new ProducerRecord<>(
                    "detent.jobconfigs", Workload.key(job), Workload.jobConfig(job, schedule)));
      }
      producer.flush();
      Wait.upTo(
          Duration.ofSeconds(120 + (to - from) / 1_000),
          "the JobConfigs to be accepted",
          () -> {
            events.check();
            checkAlive.run();
            return awaited.get() == 0;
          });
      return Wait.secondsSince(start);
    }
  }
}
