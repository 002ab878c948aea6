package dev.detent.scheduler;

import dev.detent.kafka.Alarms;
import dev.detent.kafka.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the tasks of one instance share.
 *
 * @param views the partitions that are firing here
 * @param startBudget see {@link Loader}
 */
record Wiring(
    Topics topics,
    Alarms alarms,
    SchedulerMetrics metrics,
    ConcurrentMap<Integer, PartitionView> views,
    AtomicLong startBudget,
    HeadStart headStart) {
  static Wiring of(Topics topics, Duration clockOffset, MeterRegistry registry) {
    ConcurrentMap<Integer, PartitionView> views = new ConcurrentHashMap<>();
    // A third of the heap leaves room for the states, the producer and the collector.
    AtomicLong startBudget = new AtomicLong(Runtime.getRuntime().maxMemory() / 3);
    return new Wiring(
        topics,
        new Alarms(clockOffset),
        new SchedulerMetrics(registry, topics, views.values()),
        views,
        startBudget,
        new HeadStart());
  }
}
