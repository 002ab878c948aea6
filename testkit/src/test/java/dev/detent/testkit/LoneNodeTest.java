package dev.detent.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class LoneNodeTest {
  private static final int PRODUCERS = 4;

  /**
   * The race that loses markers is rare, so this has the former session outlast the test: only a
   * node that ends it can start at all.
   */
  @Test
  void afterACrashItEndsItsFormerSessionAndLeavesNoTransactionHanging() throws Exception {
    Map<String, String> settings = new HashMap<>(KafkaCluster.QUICK_SETTINGS);
    settings.put("broker.session.timeout.ms", "3600000");
    settings.put("broker.heartbeat.interval.ms", "200");
    try (KafkaCluster kafka = KafkaCluster.start(1, settings, KafkaCluster.QUICK_JVM);
        Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
      admin.createTopics(List.of(new NewTopic("t", PRODUCERS, (short) 1))).all().get();
      List<String> ids = IntStream.range(0, PRODUCERS).mapToObj(i -> "p" + i).toList();
      CountDownLatch commits = new CountDownLatch(20);
      ExecutorService threads = Executors.newCachedThreadPool();
      ids.forEach(id -> threads.execute(() -> commitUntilInterrupted(kafka, id, commits)));
      assertThat(commits.await(1, TimeUnit.MINUTES)).isTrue();

      kafka.kill(0);
      threads.shutdownNow();
      assertThat(threads.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
      kafka.start(0);

      // As their successors would. That ends every transaction of which the coordinator knows.
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .untilAsserted(() -> admin.fenceProducers(ids).all().get());
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(
              () ->
                  assertThat(ends(admin, IsolationLevel.READ_COMMITTED))
                      .isEqualTo(ends(admin, IsolationLevel.READ_UNCOMMITTED)));
    }
  }

  private static void commitUntilInterrupted(
      KafkaCluster kafka, String id, CountDownLatch commits) {
    var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka.bootstrapServers(), "transactional.id", id),
            new StringSerializer(),
            new StringSerializer());
    try {
      producer.initTransactions();
      while (true) {
        producer.beginTransaction();
        for (int partition = 0; partition < PRODUCERS; partition++) {
          var unused = producer.send(new ProducerRecord<>("t", partition, id, id));
        }
        producer.commitTransaction();
        commits.countDown();
      }
    } catch (KafkaException interrupted) {
      Thread.interrupted();
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  private static List<Long> ends(Admin admin, IsolationLevel level) throws Exception {
    List<Long> ends = new ArrayList<>();
    for (int number = 0; number < PRODUCERS; number++) {
      var partition = new TopicPartition("t", number);
      ends.add(
          admin
              .listOffsets(Map.of(partition, OffsetSpec.latest()), new ListOffsetsOptions(level))
              .partitionResult(partition)
              .get()
              .offset());
    }
    return ends;
  }
}
