package dev.detent.kafka;

import dev.detent.schemas.NewerFormatException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one service's topology, keeps it running, and tells the truth about whether it is. */
public final class StreamsHost implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsHost.class);

  // Two missed pulses: the thread is stuck, most likely on a broker that does not answer.
  private static final Duration SILENT = Alarm.PULSE.multipliedBy(2);

  // Longer than any rebalance, so that a liveness probe does not restart an instance in one.
  private static final Duration HOPELESS = Duration.ofSeconds(90);

  // Within Kubernetes' default grace period of 30 s.
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

  private final KafkaStreams streams;
  private final Alarms alarms;
  private final TransactionJanitor janitor;
  private final Departure departure;
  private final String scheme;
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private volatile long lastProgress = System.nanoTime();

  private StreamsHost(
      KafkaStreams streams,
      Alarms alarms,
      TransactionJanitor janitor,
      Departure departure,
      String scheme) {
    this.departure = departure;
    this.streams = streams;
    this.alarms = alarms;
    this.janitor = janitor;
    this.scheme = scheme;
  }

  /**
   * Starts a topology, and returns without waiting for its partitions.
   *
   * @param group the application id, from {@link Topics}
   * @param layout from {@link TopicSetup#ensure}
   * @param alarms where the topology's processors get their alarms
   */
  public static StreamsHost start(
      String group,
      Topology topology,
      Alarms alarms,
      KafkaSettings kafka,
      HostSettings host,
      TopicSetup.Layout layout)
      throws StartupException {
    createDirectory(host.stateDir());
    alarms.hosted();
    Departure departure = new Departure(host.threads());
    KafkaStreams streams;
    try {
      streams =
          new KafkaStreams(
              topology,
              StreamsTuning.properties(group, kafka, host, layout),
              new Clients(departure));
    } catch (KafkaException e) {
      String message = String.valueOf(e.getMessage());
      throw new StartupException(
          message.contains("multiple instances")
              ? "The data directory %s is in use by another Detent.".formatted(host.stateDir())
              : "Cannot start Kafka Streams: " + message,
          e);
    }
    StreamsHost started =
        new StreamsHost(
            streams,
            alarms,
            new TransactionJanitor(group, kafka),
            departure,
            host.advertisedUrl().getScheme());
    streams.setUncaughtExceptionHandler(started::onThreadDeath);
    streams.setStateListener(started::onState);
    streams.setGlobalStateRestoreListener(started.new RestoreProgress());
    try {
      streams.start();
    } catch (KafkaException e) {
      started.close();
      throw new StartupException("Cannot start Kafka Streams: " + e.getMessage(), e);
    }
    return started;
  }

  /** Streams would fail if another thread made it between its own look and its own attempt. */
  private static void createDirectory(Path stateDir) throws StartupException {
    try {
      // A link to a directory will do, and Java 17 would refuse to "create" one.
      if (!Files.isDirectory(stateDir)) {
        Files.createDirectories(stateDir);
      }
    } catch (IOException e) {
      throw new StartupException("Cannot create the directory " + stateDir + ".", e);
    }
  }

  /** Completes, with one sentence, if the service stops of its own accord. */
  public CompletableFuture<String> failure() {
    return failure.copy();
  }

  public Health health() {
    if (failure.isDone()) {
      return Health.dead(failure.join());
    }
    Duration silence = alarms.longestSilence();
    if (silence.compareTo(SILENT) > 0) {
      return Health.dead(
          "no timer has run for %d s; Kafka may be out of reach".formatted(silence.toSeconds()));
    }
    KafkaStreams.State state = streams.state();
    if (state == KafkaStreams.State.RUNNING && alarms.allWorking()) {
      progress();
      return Health.OK;
    }
    String doing =
        state == KafkaStreams.State.RUNNING
            ? "catching up"
            : state.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    Duration stalled = Duration.ofNanos(System.nanoTime() - lastProgress);
    return stalled.compareTo(HOPELESS) > 0
        ? Health.dead("%s for %d s".formatted(doing, stalled.toSeconds()))
        : Health.notReady(doing);
  }

  /** The instance that the group last gave a partition to. It may still be restoring it. */
  public Optional<URI> ownerOf(TopicPartition partition) {
    try {
      return streams.metadataForAllStreamsClients().stream()
          .filter(instance -> instance.topicPartitions().contains(partition))
          .findFirst()
          .map(this::urlOf);
    } catch (IllegalStateException | KafkaException notRunning) {
      return Optional.empty();
    }
  }

  /** Registers the meters that both services have. */
  public void measure(String service, int partitions, MeterRegistry registry) {
    Gauge.builder("detent.consumer.lag", this::consumerLag)
        .description("The most records by which any partition read here is behind")
        .tag("service", service)
        .register(registry);
    Gauge.builder("detent.partitions", () -> partitions)
        .description("Partitions that the service's instances share among them")
        .tag("service", service)
        .register(registry);
    Gauge.builder("detent.partitions.active", () -> alarms.countWorking(SILENT))
        .description("Partitions whose timers are running on this instance")
        .tag("service", service)
        .register(registry);
  }

  private double consumerLag() {
    return streams.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("records-lag"))
        .filter(metric -> !metric.getKey().tags().getOrDefault("client-id", "").contains("restore"))
        .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private URI urlOf(StreamsMetadata instance) {
    String host =
        instance.host().contains(":") && !instance.host().startsWith("[")
            ? "[" + instance.host() + "]"
            : instance.host();
    return URI.create(scheme + "://" + host + ":" + instance.port());
  }

  private StreamThreadExceptionResponse onThreadDeath(Throwable death) {
    for (Throwable cause = death; cause != null; cause = cause.getCause()) {
      // A new thread would only meet these again.
      if (cause instanceof NewerFormatException
          || cause instanceof AuthorizationException
          || cause instanceof VirtualMachineError) {
        failure.complete(
            cause instanceof NewerFormatException ? cause.getMessage() : "Stopped by " + cause);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
    }
    LOG.error("A stream thread died, and is being replaced", death);
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private void onState(KafkaStreams.State now, KafkaStreams.State before) {

    if (now == KafkaStreams.State.ERROR) {
      failure.complete("Kafka Streams has stopped; the log has the cause.");
    } else if (before == KafkaStreams.State.RUNNING && alarms.allWorking()) {
      progress();
    }
  }

  private void progress() {
    lastProgress = System.nanoTime();
  }

  /** Leaves the group, so that the others take over now and not at the session's time-out. */
  @Override
  public void close() {
    if (streams.state() == KafkaStreams.State.RUNNING) {
      departure.ask();
    }
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
    janitor.close();
  }

  /** A long restore is slow, not stuck. */
  private final class RestoreProgress implements StateRestoreListener {
    @Override
    public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
      progress();
    }

    @Override
    public void onBatchRestored(TopicPartition partition, String store, long offset, long count) {
      progress();
    }

    @Override
    public void onRestoreEnd(TopicPartition partition, String store, long count) {
      progress();
    }
  }
}
