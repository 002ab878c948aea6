package dev.detent.api;

import dev.detent.scheduler.JobConfigSummary;
import dev.detent.scheduler.PartitionView;
import dev.detent.scheduler.Scheduler;
import dev.detent.scheduler.core.History;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.JobPhase;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/** Series for each JobConfig. They are made at each scrape, so they leave with their partition. */
final class JobConfigSeries implements MultiCollector {
  private final Scheduler scheduler;
  private final int cap;

  JobConfigSeries(Scheduler scheduler, int cap) {
    this.scheduler = scheduler;
    this.cap = cap;
  }

  @Override
  public MetricSnapshots collect() {
    Views views = Views.firing(scheduler);
    List<JobConfigSummary> shown = firstOf(views);
    int omitted = views.all().stream().mapToInt(PartitionView::jobConfigCount).sum() - cap;
    GaugeSnapshot.Builder results =
        gauge("last_result", "1 for the result of the latest Job to finish");
    for (JobConfigSummary config : shown) {
      if (!config.recent().isEmpty()) {
        String result = Json.name(config.recent().get(config.recent().size() - 1).result());
        results.dataPoint(point(labels(config).add("result", result), 1));
      }
    }
    return MetricSnapshots.of(
        results.build(),
        series(
            shown,
            "last_slot_timestamp_seconds",
            "The latest slot, started or skipped",
            c -> seconds(c.lastSlot())),
        series(shown, "next_slot_timestamp_seconds", "The next slot", c -> seconds(c.nextSlot())),
        series(
            shown,
            "last_success_timestamp_seconds",
            "When a Job last succeeded",
            c -> seconds(c.lastSuccessAt())),
        series(
            shown,
            "consecutive_failures",
            "Failures since the last success, among the last 10 results",
            JobConfigSeries::failures),
        series(shown, "jobs_active", "Jobs started and not yet finished", JobConfigSummary::active),
        series(shown, "jobs_queued", "Jobs waiting to start", JobConfigSummary::queued),
        series(shown, "paused", "1 if paused or disabled", c -> Conditions.isPaused(c) ? 1 : 0),
        gauge("series_omitted", "JobConfigs here that the cap leaves without series of their own")
            .dataPoint(point(Labels.EMPTY, Math.max(0, omitted)))
            .build());
  }

  /** In key order, so that the same ones are shown from scrape to scrape. */
  private List<JobConfigSummary> firstOf(Views views) {
    List<JobConfigSummary> shown = new ArrayList<>();
    Iterator<String> keys = views.keys(null, "");
    while (keys.hasNext() && shown.size() < cap) {
      String key = keys.next();
      try {
        views.of(key).flatMap(view -> view.summary(key)).ifPresent(shown::add);
      } catch (InvalidStateStoreException moved) {
        // Its new owner reports it.
      }
    }
    return shown;
  }

  private static GaugeSnapshot series(
      List<JobConfigSummary> shown,
      String name,
      String help,
      Function<JobConfigSummary, @Nullable Number> valueOf) {
    GaugeSnapshot.Builder gauge = gauge(name, help);
    for (JobConfigSummary config : shown) {
      Number value = valueOf.apply(config);
      if (value != null) {
        gauge.dataPoint(point(labels(config), value.doubleValue()));
      }
    }
    return gauge.build();
  }

  private static int failures(JobConfigSummary config) {
    int failures = 0;
    for (History.Result result : config.recent()) {
      if (result.result() == JobPhase.SUCCEEDED) {
        failures = 0;
      } else if (result.result() == JobPhase.FAILED) {
        failures++;
      }
    }
    return failures;
  }

  private static @Nullable Number seconds(@Nullable Instant time) {
    return time == null ? null : time.getEpochSecond();
  }

  private static GaugeSnapshot.Builder gauge(String name, String help) {
    return GaugeSnapshot.builder().name("detent_jobconfig_" + name).help(help);
  }

  private static Labels labels(JobConfigSummary config) {
    return Labels.of("namespace", config.namespace(), "name", config.name());
  }

  private static GaugeDataPointSnapshot point(Labels labels, double value) {
    return GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
  }
}
