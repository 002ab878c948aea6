package dev.detent.scheduler;

import static java.util.Objects.requireNonNull;

import dev.detent.kafka.Topics;
import dev.detent.scheduler.core.Effect;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The scheduler's meters. A decision is counted once it is committed. */
final class SchedulerMetrics {
  private static final Duration[] LATENESS =
      millis(10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 300_000);
  private static final Duration[] DURATIONS =
      millis(1_000, 5_000, 15_000, 60_000, 300_000, 900_000, 3_600_000, 14_400_000, 86_400_000);

  private final Timer lateness;
  private final Timer latenessIfQueued;
  private final Timer duration;
  private final Counter slotsStarted;
  private final Counter rejections;
  private final Map<SkipReason, Counter> skipped = new EnumMap<>(SkipReason.class);
  private final Map<Trigger, Counter> started = new EnumMap<>(Trigger.class);
  private final Map<JobPhase, Counter> finished = new EnumMap<>(JobPhase.class);
  private final Map<String, Counter> unreadable = new HashMap<>();

  SchedulerMetrics(MeterRegistry registry, Topics topics, Collection<PartitionView> partitions) {
    lateness = lateness(registry, false);
    latenessIfQueued = lateness(registry, true);
    duration =
        Timer.builder("detent.job.duration")
            .description("From a Job's start to its end")
            .serviceLevelObjectives(DURATIONS)
            .register(registry);
    slotsStarted =
        Counter.builder("detent.slots.started")
            .description("Slots that started a Job")
            .register(registry);
    rejections =
        Counter.builder("detent.rejections")
            .description("Manifests, commands and records that were refused")
            .register(registry);
    for (SkipReason reason : SkipReason.values()) {
      skipped.put(
          reason,
          Counter.builder("detent.slots.skipped")
              .description("Slots that started no Job")
              .tag("reason", Json.name(reason))
              .register(registry));
    }
    for (Trigger trigger : Trigger.values()) {
      started.put(
          trigger,
          Counter.builder("detent.jobs.started")
              .description("Jobs started")
              .tag("trigger", Json.name(trigger))
              .register(registry));
    }
    for (JobPhase result : List.of(JobPhase.SUCCEEDED, JobPhase.FAILED, JobPhase.KILLED)) {
      finished.put(
          result,
          Counter.builder("detent.jobs.finished")
              .description("Jobs finished")
              .tag("result", Json.name(result))
              .register(registry));
    }
    for (String topic : List.of(topics.jobStatus(), topics.schedulerInbox())) {
      unreadable.put(
          topic,
          Counter.builder("detent.records.unreadable")
              .description("Records that were passed over as unreadable")
              .tag("topic", topic)
              .register(registry));
    }
    gauge(
        registry,
        "detent.jobconfigs",
        "JobConfigs on this instance",
        partitions,
        census -> census.jobConfigs.get());
    gauge(
        registry,
        "detent.jobs.active",
        "Jobs started and not yet finished",
        partitions,
        census -> census.active.get());
    gauge(
        registry,
        "detent.jobs.queued",
        "Jobs waiting to start",
        partitions,
        census -> census.queued.get());
    gauge(
        registry,
        "detent.timers.backlog",
        "JobConfigs that are due and not yet dealt with",
        partitions,
        census -> census.backlog.get());
  }

  void count(Effect.Start start, long committedAt) {
    Event.Started job = start.event();
    increment(started.get(job.trigger()), 1);
    if (job.trigger() == Trigger.SCHEDULE) {
      slotsStarted.increment();
      long late = committedAt - job.slot().toEpochMilli();
      (start.queued() ? latenessIfQueued : lateness).record(late, TimeUnit.MILLISECONDS);
    }
  }

  void count(Event event) {
    if (event instanceof Event.Skipped slots) {
      increment(skipped.get(slots.reason()), slots.count());
    } else if (event instanceof Event.Finished job) {
      increment(finished.get(job.result()), 1);
      if (job.startedAt() != null) {
        duration.record(Duration.between(job.startedAt(), job.at()));
      }
    } else if (event instanceof Event.Rejected rejected && !rejected.notFound()) {
      rejections.increment();
    }
  }

  void countUnreadable(String topic) {
    increment(unreadable.get(topic), 1);
  }

  /** A Job that its concurrency policy held back says nothing about the scheduler's punctuality. */
  private static Timer lateness(MeterRegistry registry, boolean queued) {
    return Timer.builder("detent.slot.lateness")
        .description("From a slot to the commit of its invocation")
        .tag("queued", Boolean.toString(queued))
        .serviceLevelObjectives(LATENESS)
        .register(registry);
  }

  private static void increment(@Nullable Counter counter, long by) {
    requireNonNull(counter).increment((double) by);
  }

  private static void gauge(
      MeterRegistry registry,
      String name,
      String description,
      Collection<PartitionView> partitions,
      ToIntFunction<Census> part) {
    Gauge.builder(name, () -> partitions.stream().map(PartitionView::census).mapToInt(part).sum())
        .description(description)
        .register(registry);
  }

  private static Duration[] millis(long... bounds) {
    return Arrays.stream(bounds).mapToObj(Duration::ofMillis).toArray(Duration[]::new);
  }
}
