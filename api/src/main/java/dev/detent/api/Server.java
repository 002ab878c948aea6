package dev.detent.api;

import dev.detent.kafka.Health;
import dev.detent.kafka.StartupException;
import dev.detent.scheduler.Scheduler;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.function.Supplier;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;

/**
 * The HTTP side of a service. It listens first, so that its URL is known when the service starts,
 * and answers "starting" until the service is attached.
 */
public final class Server implements AutoCloseable {
  private final ServerSettings settings;
  private final Listener listener;
  private final Probes probes = new Probes();
  private final Metrics metrics = new Metrics(probes);
  private final Streams streams = new Streams();
  private final Service<Scheduler> scheduler = new Service<>("scheduler");
  private final Service<TaskOutput> executor = new Service<>("executor");
  private final Routes routes = new Routes();
  private final Javalin javalin;

  private Server(ServerSettings settings, boolean forScheduler, boolean forExecutor)
      throws StartupException {
    this.settings = settings;
    this.listener = Listener.open(settings);
    probes.addTo(routes);
    metrics.addTo(routes);
    if (forScheduler) {
      probes.expect(scheduler);
      addApi();
    }
    if (forExecutor) {
      probes.expect(executor);
      new TaskOutputRoute(executor, streams).addTo(routes);
    }
    this.javalin = Javalin.start(this::configure);
  }

  /** Serves the API, the web page, the probes and the metrics. */
  public static Server forScheduler(ServerSettings settings) throws StartupException {
    return new Server(settings, true, false);
  }

  /** Serves tasks' output to the schedulers, the probes and the metrics. */
  public static Server forExecutor(ServerSettings settings) throws StartupException {
    return new Server(settings, false, true);
  }

  /** Serves both on one port, and is ready when both are. */
  public static Server forBoth(ServerSettings settings) throws StartupException {
    return new Server(settings, true, true);
  }

  /** Where other instances reach this one. */
  public URI url() {
    return listener.url();
  }

  public int port() {
    return listener.port();
  }

  /** What {@code /metrics} shows. */
  public MeterRegistry registry() {
    return metrics.registry();
  }

  /** Starts answering for a scheduler, which stays the caller's to close. */
  public void attachScheduler(Scheduler started) {
    metrics.add(new JobConfigSeries(started, settings.maxJobConfigSeries()));
    scheduler.attach(started, started::health);
  }

  /** Starts answering for an executor. */
  public void attachExecutor(Supplier<Health> health, TaskOutput output) {
    executor.attach(output, health);
  }

  Routes routes() {
    return routes;
  }

  private void addApi() {
    Peers peers = new Peers(settings.token());
    Partitions partitions = new Partitions(scheduler, peers, listener.url());
    Changes changes = new Changes(scheduler);
    JobFinder jobs = new JobFinder(partitions);
    partitions.addTo(routes);
    new ReadRoutes(partitions, jobs).addTo(routes);
    new ApplyRoute(changes, partitions).addTo(routes);
    new CommandRoutes(changes, jobs).addTo(routes);
    new LogRoute(jobs, peers, streams).addTo(routes);
    new WatchRoute(scheduler, streams).addTo(routes);
    ScheduleRoute.addTo(routes);
    Resources.addTo(routes);
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(new JettyErrors()));
    config.jetty.addConnector(
        (jetty, http) -> {
          http.setSendServerVersion(false);
          ServerConnector connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
          try {
            connector.open(listener.channel());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return connector;
        });
    routes.install(config.routes, new Guard(settings, listener));
  }

  /** Ends every watch with a last line, and stops listening. */
  @Override
  public void close() {
    streams.close();
    javalin.stop();
  }
}
