package dev.detent.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaCluster;
import dev.detent.testkit.KafkaExtension;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(KafkaExtension.class)
class TopicSetupTest {
  private KafkaSettings settings;
  private Admin admin;

  @BeforeEach
  void connect(Broker broker) {
    settings = new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 2);
    admin = Admin.create(settings.client());
  }

  @AfterEach
  void disconnect() {
    admin.close();
  }

  private KafkaSettings with(Integer partitions) {
    return new KafkaSettings(settings.bootstrapServers(), Map.of(), settings.prefix(), partitions);
  }

  private static TopicSetup.Layout ensure(KafkaSettings kafka) throws StartupException {
    return TopicSetup.ensure(kafka, kafka.topics().executorGroup());
  }

  private static String setting(Admin admin, String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value();
  }

  @Test
  void aServiceWhoseOffsetsHaveExpiredRefusesToRepeatOldWork() throws Exception {
    String group = settings.topics().executorGroup();
    Instant lastWrite = Instant.now().minus(Duration.ofDays(2)).truncatedTo(ChronoUnit.SECONDS);
    ensure(settings);
    admin.createTopics(List.of(new NewTopic(group + "-jobs-changelog", 2, (short) 1))).all().get();
    try (var producer =
        new KafkaProducer<>(settings.client(), new StringSerializer(), new StringSerializer())) {
      producer
          .send(
              new ProducerRecord<>(
                  group + "-jobs-changelog", 1, lastWrite.toEpochMilli(), "k", "v"))
          .get();
    }

    assertThatThrownBy(() -> ensure(settings))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("reset them to " + lastWrite);

    admin
        .alterConsumerGroupOffsets(
            group,
            Map.of(
                new TopicPartition(settings.topics().invocations(), 0), new OffsetAndMetadata(0)))
        .all()
        .get();
    assertThat(ensure(settings).partitions()).isEqualTo(2);
  }

  @Test
  void thePartitionCountIsFixedAtCreation() throws Exception {
    assertThat(ensure(settings)).isEqualTo(new TopicSetup.Layout(2, 1));
    assertThat(ensure(with(null)).partitions()).isEqualTo(2);
    assertThatThrownBy(() -> ensure(with(3)))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("has 2 partitions, not the 3 asked for");

    admin
        .createPartitions(Map.of(settings.topics().jobStatus(), NewPartitions.increaseTo(4)))
        .all()
        .get();
    await()
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> ensure(settings))
                    .hasMessageContaining("job-status has 4 partitions and needs 2"));
  }

  @Test
  void threeBrokersGiveEveryTopicThreeReplicasWithTwoInSync() throws Exception {
    try (KafkaCluster cluster =
        KafkaCluster.start(3, KafkaCluster.QUICK_SETTINGS, KafkaCluster.QUICK_JVM)) {
      KafkaSettings kafka = new KafkaSettings(cluster.bootstrapServers(), Map.of(), "three", 1);
      try (Admin three = Admin.create(kafka.client())) {
        await()
            .atMost(Duration.ofSeconds(60))
            .until(() -> three.describeCluster().nodes().get().size() == 3);

        assertThat(ensure(kafka)).isEqualTo(new TopicSetup.Layout(1, 3));

        // Each broker hears of a new topic in its own time.
        await()
            .atMost(Duration.ofSeconds(60))
            .ignoreExceptions()
            .untilAsserted(
                () ->
                    assertThat(three.listTopics().names().get())
                        .hasSize(7)
                        .allSatisfy(topic -> assertThreeReplicasWithTwoInSync(three, topic)));
      }
    }
  }

  private static void assertThreeReplicasWithTwoInSync(Admin admin, String topic) throws Exception {
    var description = admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic);
    assertThat(description.partitions().get(0).replicas()).hasSize(3);
    assertThat(setting(admin, topic, "min.insync.replicas")).isEqualTo("2");
  }

  @Test
  void anInputTopicWithSeveralPartitionsIsRefused() throws Exception {
    admin
        .createTopics(List.of(new NewTopic(settings.topics().commands(), 3, (short) 1)))
        .all()
        .get();

    assertThatThrownBy(() -> ensure(settings))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("commands has 3 partitions and needs 1");
  }

  @Test
  void aJobConfigsTopicThatAProducerCreatedBecomesCompacted() throws Exception {
    String topic = settings.topics().jobConfigs();
    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
    await().until(() -> admin.listTopics().names().get().contains(topic));

    ensure(settings);

    await().until(() -> setting(admin, topic, "cleanup.policy").equals("compact"));
  }

  @Test
  void aSettingThatKafkaRefusesIsOneSentence() {
    KafkaSettings wrong = new KafkaSettings("no-port", Map.of(), "detent", null);

    assertThatThrownBy(() -> ensure(wrong))
        .isInstanceOf(StartupException.class)
        .hasMessageStartingWith("Cannot use Kafka at no-port: ");
  }
}
