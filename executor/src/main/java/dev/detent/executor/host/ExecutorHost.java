package dev.detent.executor.host;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.kafka.Alarms;
import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.kafka.StreamsHost;
import dev.detent.kafka.TopicSetup;
import dev.detent.kafka.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.streams.Topology;

/** Runs the executor's core on Kafka Streams, between the topics and the given runtimes. */
public final class ExecutorHost implements AutoCloseable {
  private final StreamsHost streams;
  private final Runtimes runtimes;
  private final ObservationWriter observations;

  private ExecutorHost(StreamsHost streams, Runtimes runtimes, ObservationWriter observations) {
    this.streams = streams;
    this.runtimes = runtimes;
    this.observations = observations;
  }

  /** Opens the runtimes. It closes them too, also when it cannot start. */
  public static ExecutorHost start(
      KafkaSettings kafka, HostSettings host, Runtimes runtimes, MeterRegistry registry)
      throws StartupException {
    Topics topics = kafka.topics();
    ObservationWriter observations = null;
    try {
      TopicSetup.Layout layout = TopicSetup.ensure(kafka, kafka.topics().executorGroup());
      observations =
          new ObservationWriter(topics.executorInbox(), () -> ObservationWriter.producer(kafka));
      Wiring wiring =
          new Wiring(
              topics,
              runtimes,
              new Ownership(layout.partitions(), System::nanoTime),
              new Alarms(host.clockOffset()),
              new ExecutorMetrics(registry, topics),
              host.advertisedUrl().toString());
      for (TaskRuntime runtime : runtimes.all()) {
        runtime.open(new WayBack(observations, wiring.ownership()));
      }
      Topology topology = ExecutorTopology.build(wiring);
      StreamsHost streams =
          StreamsHost.start(topics.executorGroup(), topology, wiring.alarms(), kafka, host, layout);
      streams.measure("executor", layout.partitions(), registry);
      return new ExecutorHost(streams, runtimes, observations);
    } catch (StartupException | RuntimeException e) {
      runtimes.all().forEach(TaskRuntime::close);
      if (observations != null) {
        observations.close();
      }
      throw e;
    }
  }

  /** A runtime's trouble makes the instance unready, not dead: a restart would not mend it. */
  public Health health() {
    Health health = streams.health();
    if (!health.ready()) {
      return health;
    }
    return Stream.concat(
            Stream.of(observations.trouble()), runtimes.all().stream().map(TaskRuntime::trouble))
        .flatMap(Optional::stream)
        .findFirst()
        .map(Health::notReady)
        .orElse(health);
  }

  public CompletableFuture<String> failure() {
    return streams.failure();
  }

  /** The writer goes last, to carry what the runtimes say as they close. */
  @Override
  public void close() {
    streams.close();
    runtimes.all().forEach(TaskRuntime::close);
    observations.close();
  }

  private record WayBack(ObservationWriter observations, Ownership ownership)
      implements TaskRuntime.Host {
    @Override
    public void observed(TaskId task, Observation observation) {
      observations.write(task, observation);
    }

    @Override
    public boolean mayCreate(TaskId task) {
      return ownership.mayCreate(task);
    }
  }
}
