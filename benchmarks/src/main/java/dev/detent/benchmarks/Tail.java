package dev.detent.benchmarks;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/**
 * A {@code read_committed} consumer that follows a topic from its present end, on its own thread.
 */
final class Tail implements AutoCloseable {
  interface Listener {
    void accept(ByteBuffer key, ByteBuffer value, Instant seen);
  }

  private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
  private final CompletableFuture<Void> following;
  private volatile Listener listener = (key, value, seen) -> {};

  Tail(Clients clients, String topic) throws Exception {
    consumer = clients.consumer();
    Wait.upTo(
        Duration.ofMinutes(1),
        "the topic " + topic,
        () -> !consumer.partitionsFor(topic).isEmpty());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(p -> new TopicPartition(topic, p.partition()))
            .toList());
    consumer.seekToEnd(List.of());
    consumer.assignment().forEach(consumer::position);
    following = CompletableFuture.runAsync(this::follow, work -> new Thread(work, topic).start());
  }

  void tell(Listener next) {
    listener = next;
  }

  /** Throws what the consumer or the listener threw, if anything. */
  void check() {
    if (following.isDone()) {
      following.join();
    }
  }

  private void follow() {
    try {
      while (true) {
        ConsumerRecords<ByteBuffer, ByteBuffer> records = consumer.poll(Duration.ofSeconds(1));
        deliver(records, Instant.now());
      }
    } catch (WakeupException closed) {
      // The only way out.
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void deliver(ConsumerRecords<ByteBuffer, ByteBuffer> records, Instant seen) {
    Listener current = listener;
    for (ConsumerRecord<ByteBuffer, ByteBuffer> record : records) {
      current.accept(record.key(), record.value(), seen);
    }
  }

  @Override
  public void close() {
    consumer.wakeup();
    following.join();
  }
}
