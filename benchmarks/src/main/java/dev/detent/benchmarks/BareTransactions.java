package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Kafka transactions with no scheduler behind them, timed from their start to a consumer. */
final class BareTransactions implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;
  private final Tail tail;
  private final String topic;

  /** The tail must be following the topic, and nobody else may be writing to it. */
  BareTransactions(Clients clients, Tail tail, String topic) {
    this.producer = clients.producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "bare"));
    this.tail = tail;
    this.topic = topic;
    producer.initTransactions();
  }

  /**
   * Has the JVM compile the measuring consumer, and the broker's paths with it, on a topic of their
   * own. Otherwise their compilation would be charged to the scheduler. PostgreSQL needs none.
   */
  static void warmUp(Clients clients) throws Exception {
    String topic = "warm-up";
    try (Admin admin = clients.admin()) {
      admin.createTopics(List.of(new NewTopic(topic, 8, (short) 1))).all().get();
    }
    List<ProducerRecord<byte[], byte[]>> records =
        IntStream.range(0, 8_000)
            .mapToObj(
                job ->
                    new ProducerRecord<>(
                        topic,
                        Workload.key(job),
                        ("{\"slot\":\"" + Instant.EPOCH + "\",\"pod\":" + Workload.pod(job) + "}")
                            .getBytes(UTF_8)))
            .toList();
    try (Tail tail = new Tail(clients, topic);
        BareTransactions bare = new BareTransactions(clients, tail, topic)) {
      for (int i = 0; i < 20; i++) {
        bare.send(
            records, new Invocations(new Ledger(new Rhythm(Instant.EPOCH, 60), records.size(), 1)));
      }
    }
  }

  /** The lateness of the topic's records over a number of transactions, each after a pause. */
  Lateness round(List<ProducerRecord<byte[], byte[]>> records, int transactions) throws Exception {
    List<double[]> all = new ArrayList<>();
    for (int i = 0; i < transactions; i++) {
      // The broker finishes a transaction after it answers, and the next would have to wait.
      Thread.sleep(50);
      all.add(send(records, (key, value, seen) -> {}));
    }
    return Lateness.of(all.stream().flatMapToDouble(Arrays::stream).toArray());
  }

  private double[] send(List<ProducerRecord<byte[], byte[]>> records, Tail.Listener also)
      throws InterruptedException {
    double[] millis =
        new double[(int) records.stream().filter(record -> record.topic().equals(topic)).count()];
    CountDownLatch awaited = new CountDownLatch(millis.length);
    Instant start = Instant.now();
    tail.tell(
        (key, value, seen) -> {
          also.accept(key, value, seen);
          millis[(int) awaited.getCount() - 1] = Wait.millisBetween(start, seen);
          awaited.countDown();
        });
    producer.beginTransaction();
    for (ProducerRecord<byte[], byte[]> record : records) {
      // The commit reports any failure.
      var unused = producer.send(record);
    }
    producer.commitTransaction();
    if (!awaited.await(1, TimeUnit.MINUTES)) {
      tail.check();
      throw new BenchmarkException("A bare transaction did not reach the consumer.");
    }
    return millis;
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
