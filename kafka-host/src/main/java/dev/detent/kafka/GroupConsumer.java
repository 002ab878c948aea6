package dev.detent.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.processor.internals.StreamThread;

/**
 * A stream thread's consumer. Its polls end for a {@link Wakeup}, and it takes part in a {@link
 * Departure}.
 */
final class GroupConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final long BETWEEN_LOOKS_MILLIS = 5;

  private final Departure departure;
  private boolean left;

  GroupConsumer(Map<String, Object> config, Departure departure) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.departure = departure;
  }

  @Override
  public void subscribe(Collection<String> topics, ConsumerRebalanceListener streams) {
    super.subscribe(topics, new UntilLeft(streams));
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    if (!left && !departure.isAsked()) {
      return super.poll(Wakeup.limit(timeout));
    }
    try {
      if (!left && Transaction.current().isSettled()) {
        left = true;
        Transaction.current().seal();
        unsubscribe();
        departure.left();
      }
      // Before leaving, no new input lets the thread finish what it has. After, it does no more
      // work.
      do {
        Thread.sleep(BETWEEN_LOOKS_MILLIS);
      } while (left && Thread.currentThread() instanceof StreamThread thread && thread.isRunning());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return ConsumerRecords.empty();
  }

  /** Everything is committed by then, and all that Streams would do about a revocation is flush. */
  private final class UntilLeft implements ConsumerRebalanceListener {
    private final ConsumerRebalanceListener streams;

    UntilLeft(ConsumerRebalanceListener streams) {
      this.streams = streams;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      streams.onPartitionsAssigned(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      if (!left) {
        streams.onPartitionsRevoked(partitions);
      }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      streams.onPartitionsLost(partitions);
    }
  }
}
