package dev.detent.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and refuses a layout under which state would be stranded.
 */
public final class TopicSetup {
  /** What the topics have. */
  public record Layout(int partitions, int replicas) {
    /** With three replicas, one broker can be lost without losing a write or stopping. */
    int minInSync() {
      return replicas >= 3 ? 2 : 1;
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  // Long enough for a broker that is starting beside us; short enough to report a typing error.
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final KafkaSettings settings;
  private final Topics topics;
  private final Admin admin;

  private TopicSetup(KafkaSettings settings, Admin admin) {
    this.settings = settings;
    this.topics = settings.topics();
    this.admin = admin;
  }

  /**
   * Safe to run from any number of instances at once.
   *
   * @param group that of the service which is starting
   */
  public static Layout ensure(KafkaSettings settings, String group) throws StartupException {
    Properties properties = settings.client();
    properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    try (Admin admin = Admin.create(properties)) {
      return new TopicSetup(settings, admin).run(group);
    } catch (ExecutionException | KafkaException e) {
      throw KafkaFailures.explain(settings, PATIENCE, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StartupException("Interrupted while checking the topics.", e);
    }
  }

  private Layout run(String group)
      throws ExecutionException, InterruptedException, StartupException {
    Set<String> existing = admin.listTopics().names().get();
    List<String> single = List.of(topics.jobConfigs(), topics.commands());
    List<String> partitioned =
        List.of(
            topics.invocations(),
            topics.jobStatus(),
            topics.events(),
            topics.schedulerInbox(),
            topics.executorInbox());
    List<String> all = Stream.concat(single.stream(), partitioned.stream()).toList();

    Layout wanted =
        existing.contains(topics.invocations())
            ? layoutOf(describe(topics.invocations()))
            : freshLayout();
    create(
        all.stream()
            .filter(name -> !existing.contains(name))
            .map(name -> newTopic(name, single.contains(name) ? 1 : wanted.partitions(), wanted))
            .toList());

    Layout layout = layoutOf(describe(topics.invocations()));
    Integer asked = settings.partitions();
    if (asked != null && asked != layout.partitions()) {
      throw new StartupException(
          "Topic %s has %d partitions, not the %d asked for: the count is fixed when the topics are created."
              .formatted(topics.invocations(), layout.partitions(), asked));
    }
    for (String name : single) {
      requirePartitions(
          name, 1, "producers partition keys differently, so only one keeps their order");
    }
    for (String name :
        Stream.concat(partitioned.stream(), existing.stream().filter(this::isChangelog)).toList()) {
      requirePartitions(
          name,
          layout.partitions(),
          "it must match "
              + topics.invocations()
              + ", and the count is fixed when the topics are created");
    }
    ExpiredOffsets.check(
        admin,
        group,
        existing.stream()
            .filter(name -> isChangelog(name) && name.startsWith(group + "-"))
            .toList(),
        layout.partitions());
    if (existing.contains(topics.jobConfigs())) {
      compactJobConfigs();
    }
    return layout;
  }

  private boolean isChangelog(String name) {
    return name.endsWith("-changelog")
        && (name.startsWith(topics.schedulerGroup() + "-")
            || name.startsWith(topics.executorGroup() + "-"));
  }

  private Layout freshLayout() throws ExecutionException, InterruptedException {
    int brokers = admin.describeCluster().nodes().get().size();
    return new Layout(
        requireNonNullElse(settings.partitions(), KafkaSettings.DEFAULT_PARTITIONS),
        Math.min(3, brokers));
  }

  private static Layout layoutOf(TopicDescription topic) {
    return new Layout(topic.partitions().size(), topic.partitions().get(0).replicas().size());
  }

  private NewTopic newTopic(String name, int partitions, Layout layout) {
    Map<String, String> config = new HashMap<>();
    config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(layout.minInSync()));
    if (name.equals(topics.jobConfigs())) {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
      // A delete must outlast any outage of the scheduler, or its JobConfig would go on firing.
      config.put(
          TopicConfig.DELETE_RETENTION_MS_CONFIG, String.valueOf(Duration.ofDays(30).toMillis()));
    } else {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
      // Stated, because a cluster's shorter default could drop work that a stopped service has yet
      // to read.
      config.put(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(Duration.ofDays(14).toMillis()));
    }
    return new NewTopic(name, partitions, (short) layout.replicas()).configs(config);
  }

  private void create(List<NewTopic> missing) throws ExecutionException, InterruptedException {
    for (KafkaFuture<Void> result : admin.createTopics(missing).values().values()) {
      try {
        result.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** A topic just created takes a moment to reach every broker. */
  private TopicDescription describe(String name) throws ExecutionException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        return requireNonNull(admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || System.nanoTime() > deadline) {
          throw e;
        }
        Thread.sleep(25);
      }
    }
  }

  private void requirePartitions(String name, int expected, String why)
      throws ExecutionException, InterruptedException, StartupException {
    int actual = describe(name).partitions().size();
    if (actual != expected) {
      throw new StartupException(
          "Topic %s has %d partitions and needs %d: %s.".formatted(name, actual, expected, why));
    }
  }

  /** A producer that came before us may have had the broker create the topic, with a time limit. */
  private void compactJobConfigs() throws InterruptedException {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, topics.jobConfigs());
    ConfigEntry compact =
        new ConfigEntry(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    try {
      ConfigEntry policy =
          requireNonNull(admin.describeConfigs(List.of(topic)).all().get().get(topic))
              .get(compact.name());
      if (policy.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG) {
        admin
            .incrementalAlterConfigs(
                Map.of(topic, List.of(new AlterConfigOp(compact, AlterConfigOp.OpType.SET))))
            .all()
            .get();
      }
    } catch (ExecutionException e) {
      LOG.warn("Could not make sure that {} is compacted: {}", topic.name(), e.getMessage());
    }
  }
}
