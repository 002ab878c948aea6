package dev.detent.kafka;

import java.net.URI;
import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The Kafka Streams settings of both services. */
final class StreamsTuning {
  static final Duration LONGEST_UNCOMMITTED = Duration.ofMillis(500);

  private StreamsTuning() {}

  static Properties properties(
      String applicationId, KafkaSettings kafka, HostSettings host, TopicSetup.Layout layout) {
    boolean executor = applicationId.equals(kafka.topics().executorGroup());
    Properties p = new Properties();
    // The lowest that a stock broker accepts; it is most of the silence after a crash.
    p.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
    // Members learn of a rebalance by heartbeat, and a hand-over takes two rebalances.
    p.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 250);
    // A stuck thread gives up its partitions after this long, not after five minutes.
    p.put(ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, 60_000);
    // A live instance cannot commit during a rebalance, so this must outlast one. A dead
    // instance's transaction is not waited for: TransactionJanitor aborts it.
    p.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 30_000);
    // Only a backstop: tasks ask for their commits, through Commits.
    p.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, LONGEST_UNCOMMITTED.toMillis());
    // A transaction that starts just after the last one is told to retry, and waits this long.
    p.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 5);
    // Neighbouring records are nearly alike, and lz4 costs less than sending and flushing them.
    p.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    // Slots bunch, and a broker's cost is mostly per batch.
    p.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024);
    // A consumer has one fetch out to a broker, so a partition with a backlog waits while that
    // one waits on the quiet ones. A shorter wait and a larger helping keep a backlog moving;
    // much shorter, and empty fetches are most of what an idle instance does.
    p.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 250);
    p.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG),
        4 * 1024 * 1024);
    if (executor) {
      // A consumer asks a broker for more only when it has used up the last answer. After a large
      // one of invocations, no Pod would be created or heard of until all of them were stored.
      p.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 128 * 1024);
    }
    // A restoring task otherwise sits out half a second at the end of its changelog.
    p.put(StreamsConfig.restoreConsumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 100);
    // A new instance warms all of its share at once, and takes it at the first look.
    p.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, layout.partitions());
    p.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    // Compaction never touches the open segment, so its size bounds what a restore replays.
    p.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), 16 * 1024 * 1024);
    p.put(StreamsConfig.topicPrefix(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG), layout.minInSync());
    p.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, layout.replicas());
    p.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, SharedRocksMemory.class);
    // No store is cached: each value is written once in a transaction.
    p.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);

    p.putAll(kafka.client());

    // The guarantees rest on what follows, so no client file can change it.
    p.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
    p.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // A scheduler must meet an outage's reports before its hello, so it waits for a topic that is
    // behind. An executor needs no order between its topics, and the check is a twelfth of its
    // work.
    p.put(
        StreamsConfig.MAX_TASK_IDLE_MS_CONFIG,
        executor ? StreamsConfig.MAX_TASK_IDLE_MS_DISABLED : 0);
    // The newer protocol cannot notice a dead member in under 45 s on a stock broker.
    p.put(StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
    p.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    // The default extractor stops the thread at a record with a negative timestamp.
    p.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, LenientTimestamps.class);
    // TransactionJanitor finds a transaction's owner by the client id that Streams makes up.
    p.remove(StreamsConfig.CLIENT_ID_CONFIG);
    p.put(StreamsConfig.STATE_DIR_CONFIG, host.stateDir().toString());
    p.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, host.threads());
    p.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, host.standbys());
    p.put(
        StreamsConfig.APPLICATION_SERVER_CONFIG,
        host.advertisedUrl().getHost() + ":" + port(host.advertisedUrl()));
    return p;
  }

  private static int port(URI url) {
    if (url.getPort() >= 0) {
      return url.getPort();
    }
    return "https".equals(url.getScheme()) ? 443 : 80;
  }
}
