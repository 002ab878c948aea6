package dev.detent.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(KafkaExtension.class)
class StreamsTuningTest {
  @Test
  void anExecutorReadsItsInboxInTheMidstOfABacklogOfInvocations(Broker broker, @TempDir Path dir)
      throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 1);
    String invocations = kafka.topics().invocations();
    String inbox = kafka.topics().executorInbox();
    List<String> read = new ArrayList<>();

    try (var consumer = executorsConsumer(kafka, dir);
        var producer =
            new KafkaProducer<>(
                kafka.client(), new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < 10_000; i++) {
        var unused = producer.send(new ProducerRecord<>(invocations, new byte[300]));
      }
      producer.flush();
      consumer.assign(List.of(new TopicPartition(invocations, 0), new TopicPartition(inbox, 0)));
      readUntil(consumer, read, () -> !read.isEmpty());
      producer.send(new ProducerRecord<>(inbox, new byte[300])).get();
      readUntil(consumer, read, () -> read.contains(inbox));
    }

    // The answer in hand, the one that was on its way, and the one that brings the inbox's record.
    assertThat(read.indexOf(inbox)).isLessThan(1_500);
  }

  private static KafkaConsumer<byte[], byte[]> executorsConsumer(KafkaSettings kafka, Path dir)
      throws StartupException {
    String group = kafka.topics().executorGroup();
    HostSettings host = new HostSettings(dir, URI.create("http://127.0.0.1:1"));
    Map<String, Object> config =
        new StreamsConfig(
                StreamsTuning.properties(group, kafka, host, TopicSetup.ensure(kafka, group)))
            .getMainConsumerConfigs(group, "test", 0);
    // Streams' assignor works only inside Streams.
    config.remove("partition.assignment.strategy");
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  private static void readUntil(
      KafkaConsumer<byte[], byte[]> consumer, List<String> topics, BooleanSupplier done) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInSameThread()
        .until(
            () -> {
              consumer.poll(Duration.ofMillis(100)).forEach(record -> topics.add(record.topic()));
              return done.getAsBoolean();
            });
  }
}
