package dev.detent.executor.host;

import dev.detent.kafka.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The executor's meters. */
final class ExecutorMetrics {
  private static final Logger LOG = LoggerFactory.getLogger(ExecutorMetrics.class);

  private static final Duration[] LATENESS_BUCKETS =
      IntStream.of(
              25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000, 300_000, 900_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  final Timer lateness;
  final Counter retries;
  final AtomicLong active = new AtomicLong();
  private final MeterRegistry registry;

  ExecutorMetrics(MeterRegistry registry, Topics topics) {
    this.registry = registry;
    lateness =
        Timer.builder("detent.task.lateness")
            .description(
                "From a scheduled Job's slot until its first task exists, any wait in the queue included")
            .serviceLevelObjectives(LATENESS_BUCKETS)
            .register(registry);
    retries =
        Counter.builder("detent.task.retries")
            .description("Tasks started as a second or later attempt")
            .register(registry);
    Gauge.builder("detent.tasks.active", active, AtomicLong::get)
        .description("Tasks that have not ended, created or not")
        .register(registry);
    // Present from the start, so that an alert on their increase sees the first.
    unreadable(topics.invocations());
    unreadable(topics.executorInbox());
  }

  void skipped(String topic, String place, @Nullable String cause) {
    LOG.warn("Skipped an unreadable record of {} at {}: {}", topic, place, cause);
    unreadable(topic).increment();
  }

  private Counter unreadable(String topic) {
    return Counter.builder("detent.records.unreadable")
        .description("Records that were passed over as unreadable")
        .tag("topic", topic)
        .register(registry);
  }
}
