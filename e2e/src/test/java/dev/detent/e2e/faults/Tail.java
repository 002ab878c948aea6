package dev.detent.e2e.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Follows topics with {@code read_committed} on a thread of its own, from their beginning. */
final class Tail implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<String, Consumer<ConsumerRecord<String, byte[]>>> readers = new HashMap<>();
  private final ConcurrentLinkedQueue<Runnable> chores = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<Void> reading;
  private volatile boolean closed;

  Tail(String bootstrapServers) {
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                // Batches the fetches, at the cost of this much precision in the timings.
                "fetch.min.bytes",
                1 << 20,
                "fetch.max.wait.ms",
                100),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    reading = CompletableFuture.runAsync(this::read, work -> new Thread(work, "tail").start());
  }

  /** Adds a topic, which must exist. */
  void follow(String topic, Consumer<ConsumerRecord<String, byte[]>> reader) {
    onThread(
        () -> {
          readers.put(topic, reader);
          List<TopicPartition> all = new ArrayList<>(consumer.assignment());
          for (PartitionInfo partition : consumer.partitionsFor(topic)) {
            all.add(new TopicPartition(topic, partition.partition()));
          }
          consumer.assign(all);
        });
  }

  /** Returns once all that was committed before the call has been read. */
  void catchUp() {
    onThread(
        () -> {
          Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
          while (!closed
              && ends.entrySet().stream()
                  .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            poll();
          }
        });
  }

  static JsonNode json(byte[] value) {
    try {
      return JSON.readTree(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    reading.join();
  }

  private void onThread(Runnable chore) {
    CompletableFuture.anyOf(CompletableFuture.runAsync(chore, chores::add), reading)
        .orTimeout(Waits.PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join();
  }

  private void read() {
    try {
      while (!closed) {
        Runnable chore = chores.poll();
        if (chore != null) {
          chore.run();
        } else if (readers.isEmpty()) {
          Waits.pass(20);
        } else {
          poll();
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void poll() {
    for (var record : consumer.poll(Duration.ofMillis(100))) {
      if (record.headers().lastHeader(Witness.POISON) == null) {
        readers.get(record.topic()).accept(record);
      }
    }
  }
}
