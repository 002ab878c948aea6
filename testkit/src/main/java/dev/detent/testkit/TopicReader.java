package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Collects a topic's committed records from its beginning. Each call reads what has arrived, so
 * call it inside {@code await()}.
 */
public final class TopicReader implements AutoCloseable {
  /** A null value is a JSON null, a value that is not JSON is a text node, a null key is empty. */
  public record Entry(String key, JsonNode value) {}

  private final String topic;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<Entry> entries = new ArrayList<>();

  public TopicReader(String bootstrapServers, String topic) {
    this.topic = topic;
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            bootstrapServers,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false,
            // Closing waits for the fetch in flight.
            "fetch.max.wait.ms",
            50,
            // One call then takes in all that was fetched.
            "max.poll.records",
            Integer.MAX_VALUE);
    consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** Every record so far, in order within each partition. */
  public synchronized List<Entry> records() {
    if (consumer.assignment().isEmpty()) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList());
    }
    if (!consumer.assignment().isEmpty()) {
      for (var record : consumer.poll(Duration.ofMillis(50))) {
        entries.add(new Entry(Objects.requireNonNullElse(record.key(), ""), valueOf(record)));
      }
    }
    return List.copyOf(entries);
  }

  /** Every value so far. */
  public List<JsonNode> values() {
    return records().stream().map(Entry::value).toList();
  }

  /** Every value so far under one key. */
  public List<JsonNode> values(String key) {
    return records().stream().filter(entry -> entry.key().equals(key)).map(Entry::value).toList();
  }

  @Override
  public synchronized void close() {
    consumer.close();
  }

  private static JsonNode valueOf(ConsumerRecord<String, byte[]> record) {
    if (record.value() == null) {
      return NullNode.getInstance();
    }
    try {
      return Json.parse(record.value());
    } catch (UncheckedIOException notJson) {
      return TextNode.valueOf(new String(record.value(), UTF_8));
    }
  }
}
