package dev.detent.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class KafkaClusterTest {
  @Test
  void committedRecordsSurviveAKillAndAbortedOnesAreNeverRead() throws Exception {
    Map<String, String> settings = new HashMap<>(KafkaCluster.QUICK_SETTINGS);
    // A restarted broker waits for its predecessor's session to end.
    settings.put("broker.session.timeout.ms", "2000");
    settings.put("broker.heartbeat.interval.ms", "500");
    try (KafkaCluster cluster = KafkaCluster.start(1, settings, KafkaCluster.QUICK_JVM)) {
      Map<String, Object> client =
          Map.of("bootstrap.servers", cluster.bootstrapServers(), "transactional.id", "test");
      try (var producer =
          new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("topic", "a", "{\"n\":1}")).get();
        producer.abortTransaction();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("topic", "a", "{\"n\":2}")).get();
        producer.commitTransaction();
      }

      cluster.kill(0);
      cluster.start(0);

      try (TopicReader reader = new TopicReader(cluster.bootstrapServers(), "topic")) {
        await().atMost(Duration.ofMinutes(1)).until(() -> !reader.records().isEmpty());
        assertThat(reader.values("a")).containsExactly(Json.object().put("n", 2));
      }
    }
  }

  @Test
  void aBrokerThatCannotStartSaysWhy() {
    assertThatThrownBy(
            () -> KafkaCluster.start(1, Map.of("num.io.threads", "many"), KafkaCluster.QUICK_JVM))
        .hasMessageContaining("num.io.threads");
  }
}
