package dev.detent.kafka;

import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * The clients that Streams uses: Kafka's own, with commits that pass through {@link Transaction}.
 */
final class Clients implements KafkaClientSupplier {
  private final Departure departure;

  Clients(Departure departure) {
    this.departure = departure;
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      @Override
      public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        Transaction transaction = Transaction.current();
        if (transaction.isSealed()) {
          throw new IllegalStateException("A record was written after leaving the group");
        }
        transaction.want();
        return super.send(record, callback);
      }

      @Override
      public void flush() {
        Transaction.current().pay(super::flush);
      }

      @Override
      public void sendOffsetsToTransaction(
          Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        // A closing task offers its place past the last transaction markers, which nobody needs.
        if (!Transaction.current().isSealed()) {
          Transaction.current().pay(() -> super.sendOffsetsToTransaction(offsets, group));
        }
      }

      @Override
      public void commitTransaction() {
        Transaction.current().commit(super::commitTransaction);
      }

      @Override
      public void abortTransaction() {
        Transaction.current().forget();
        super.abortTransaction();
      }

      @Override
      public void initTransactions() {
        // After being fenced, Streams replaces its producer without an abort.
        Transaction.current().forget();
        super.initTransactions();
      }
    };
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new GroupConsumer(config, departure);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }
}
