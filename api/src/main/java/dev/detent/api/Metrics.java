package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import java.util.regex.Pattern;

/** Answers {@code /metrics}. */
final class Metrics {
  // Several of Micrometer's other standard meters have names that promtool refuses.
  private static final Pattern SHOWN =
      Pattern.compile(
          "(detent|jvm\\.memory|process\\.(files|start|uptime|cpu\\.usage))\\b.*|detent_.*");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  Metrics(Probes probes) {
    registry
        .config()
        .meterFilter(MeterFilter.denyUnless(id -> SHOWN.matcher(id.getName()).matches()));
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
    Gauge.builder("detent.ready", () -> probes.ready() ? 1 : 0)
        .description("1 while /readyz succeeds")
        .register(registry);
  }

  MeterRegistry registry() {
    return registry;
  }

  void add(MultiCollector collector) {
    registry.getPrometheusRegistry().register(collector);
  }

  void addTo(Routes routes) {
    routes.open(
        "/metrics",
        call ->
            call.reply(
                "text/plain; version=0.0.4; charset=utf-8", registry.scrape().getBytes(UTF_8)));
  }
}
