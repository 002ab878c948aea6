package dev.detent.benchmarks;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;

/** The harness's own Kafka clients. They share the cores with what they measure, so are lean. */
record Clients(String bootstrapServers) {
  Admin admin() {
    return Admin.create(common());
  }

  KafkaConsumer<ByteBuffer, ByteBuffer> consumer() {
    Map<String, Object> settings = common();
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    // A poll's records share one reading of the clock, taken once all of them are decoded.
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 2_000);
    // The system's own sizing, instead of 64 KiB for each read.
    settings.put(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
    return new KafkaConsumer<>(
        settings, new ByteBufferDeserializer(), new ByteBufferDeserializer());
  }

  /** Batches and compresses as the scheduler does. */
  KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> settings = common();
    settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024);
    settings.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 5);
    // Every use ends in a flush or a commit, which sends at once.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 100);
    settings.putAll(more);
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private Map<String, Object> common() {
    return new HashMap<>(
        Map.of("bootstrap.servers", bootstrapServers, "enable.metrics.push", false));
  }
}
