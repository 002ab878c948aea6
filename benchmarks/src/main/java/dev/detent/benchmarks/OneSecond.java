package dev.detent.benchmarks;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/** Copies what a running scheduler commits for one second's slots, changelogs and events too. */
final class OneSecond {
  private OneSecond() {}

  static List<ProducerRecord<byte[], byte[]>> capture(Clients clients) throws Exception {
    try (KafkaConsumer<ByteBuffer, ByteBuffer> consumer = clients.consumer()) {
      List<TopicPartition> partitions =
          consumer.listTopics().values().stream()
              .flatMap(List::stream)
              .filter(partition -> partition.topic().startsWith("detent."))
              .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
              .toList();
      consumer.assign(partitions);
      // With few jobs, a second may have no slot.
      for (int attempt = 0; attempt < 30; attempt++) {
        List<ProducerRecord<byte[], byte[]>> records = nextSecond(consumer);
        if (records.stream().anyMatch(record -> record.topic().equals(Invocations.TOPIC))) {
          return records;
        }
      }
      throw new BenchmarkException("The scheduler has stopped firing.");
    }
  }

  private static List<ProducerRecord<byte[], byte[]>> nextSecond(
      KafkaConsumer<ByteBuffer, ByteBuffer> consumer) throws Exception {
    // Late in a second, when its firings are over and the next one's have not begun.
    Instant from = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusMillis(1_800);
    Wait.until(from);
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    Wait.until(from.plusSeconds(1));
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    Wait.upTo(
        Duration.ofMinutes(1),
        "one second's records",
        () -> {
          for (ConsumerRecord<ByteBuffer, ByteBuffer> record :
              consumer.poll(Duration.ofMillis(100))) {
            if (record.offset()
                < ends.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L)) {
              records.add(
                  new ProducerRecord<>(
                      record.topic(),
                      record.partition(),
                      Utils.toNullableArray(record.key()),
                      Utils.toNullableArray(record.value())));
            }
          }
          return ends.entrySet().stream()
              .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
        });
    return records;
  }
}
