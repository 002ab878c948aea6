package dev.detent.scheduler;

import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.kafka.StreamsHost;
import dev.detent.kafka.TopicSetup;
import dev.detent.kafka.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/** One scheduler instance: fires its share of the partitions, and answers for them. */
public final class Scheduler implements AutoCloseable {
  private final Wiring wiring;
  private final StreamsHost host;
  private final int partitions;
  private final EventFeed events;
  private final Submissions submissions;

  private Scheduler(Wiring wiring, StreamsHost host, int partitions, KafkaSettings kafka) {
    this.wiring = wiring;
    this.host = host;
    this.partitions = partitions;
    this.events = new EventFeed(kafka, partitions);
    this.submissions = new Submissions(kafka, events);
  }

  /** Creates any missing topic, and returns without waiting to be ready. */
  public static Scheduler start(KafkaSettings kafka, HostSettings settings, MeterRegistry registry)
      throws StartupException {
    TopicSetup.Layout layout = TopicSetup.ensure(kafka, kafka.topics().schedulerGroup());
    Wiring wiring = Wiring.of(kafka.topics(), settings.clockOffset(), registry);
    StreamsHost host =
        StreamsHost.start(
            kafka.topics().schedulerGroup(),
            SchedulerTopology.build(wiring),
            wiring.alarms(),
            kafka,
            settings,
            layout);
    host.measure("scheduler", layout.partitions(), registry);
    return new Scheduler(wiring, host, layout.partitions(), kafka);
  }

  public Health health() {
    return host.health();
  }

  /** Completes, with one sentence, if the scheduler stops of its own accord. */
  public CompletableFuture<String> failure() {
    return host.failure();
  }

  public int partitions() {
    return partitions;
  }

  public int partitionOf(String key) {
    return Topics.partitionOf(key, partitions);
  }

  /** Present while the partition is firing on this instance. */
  public Optional<PartitionView> local(int partition) {
    return Optional.ofNullable(wiring.views().get(partition));
  }

  /** The instance, perhaps this one, that the group last gave the partition to. */
  public Optional<URI> ownerOf(int partition) {
    return host.ownerOf(new TopicPartition(wiring.topics().schedulerInbox(), partition));
  }

  public EventFeed events() {
    return events;
  }

  public Submissions submissions() {
    return submissions;
  }

  /** Hands over the partitions first, since firing waits on that. */
  @Override
  public void close() {
    host.close();
    submissions.close();
    events.close();
  }
}
