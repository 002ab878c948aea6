package dev.detent.executor.host;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.kafka.KafkaSettings;
import dev.detent.schemas.Json;
import dev.detent.schemas.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries the runtimes' observations to the inbox, and tries until they are there. While Kafka is
 * away, only the latest progress of each task is kept. What a crash loses here, the next owner asks
 * for again.
 */
final class ObservationWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ObservationWriter.class);

  private static final Duration PAUSE = Duration.ofSeconds(1);

  /**
   * A broker's cost is per write, so in a burst observations gather for this long. The first goes
   * at once.
   */
  private static final Duration BETWEEN_ROUNDS = Duration.ofMillis(40);

  /** Enough for a healthy broker; the next owner recovers whatever is left. */
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

  /** Observations of one slot replace each other. */
  private record Slot(TaskId task, Class<?> kind) {
    static Slot of(TaskId task, Observation seen) {
      boolean progress =
          seen instanceof Observation.NotCreated
              || seen instanceof Observation.Pending
              || seen instanceof Observation.Running;
      return new Slot(task, progress ? Observation.class : seen.getClass());
    }
  }

  private final String topic;
  private final Supplier<Producer<String, byte[]>> producers;
  private final Thread thread = new Thread(this::run, "detent-observations");
  private Map<Slot, ProducerRecord<String, byte[]>> waiting = new LinkedHashMap<>();
  private boolean closing;
  private volatile @Nullable String trouble;

  ObservationWriter(String topic, Supplier<Producer<String, byte[]>> producers) {
    this.topic = topic;
    this.producers = producers;
    thread.setDaemon(true);
    thread.start();
  }

  static Producer<String, byte[]> producer(KafkaSettings kafka) {
    Properties p = kafka.client();
    p.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    p.put(ProducerConfig.ACKS_CONFIG, "all");
    // Each round is flushed as a whole, so until then a batch may as well fill.
    p.put(ProducerConfig.LINGER_MS_CONFIG, 100);
    p.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 * 1024);
    return new KafkaProducer<>(p, new StringSerializer(), new ByteArraySerializer());
  }

  void write(TaskId task, Observation seen) {
    byte[] value = Json.bytes(new InboxRecord.Seen(task, seen));
    if (value.length > Limits.RECORD_BYTES) {
      // Kafka would refuse it for ever, and every other observation would wait behind it.
      LOG.error("Dropped an observation of {} bytes about {}", value.length, task);
      return;
    }
    var record = new ProducerRecord<>(topic, null, System.currentTimeMillis(), task.key(), value);
    synchronized (this) {
      waiting.put(Slot.of(task, seen), record);
      notifyAll();
    }
  }

  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  private void run() {
    try {
      while (!serve()) {
        Thread.sleep(PAUSE.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Writes with one producer, until closed (true) or until it fails. */
  private boolean serve() throws InterruptedException {
    Map<Slot, ProducerRecord<String, byte[]>> round = new LinkedHashMap<>();
    try (Producer<String, byte[]> producer = producers.get()) {
      for (round = take(); !round.isEmpty(); round = take()) {
        send(producer, round.values());
        trouble = null;
        Thread.sleep(BETWEEN_ROUNDS.toMillis());
      }
      return true;
    } catch (ExecutionException | RuntimeException e) {
      if (Thread.currentThread().isInterrupted()) {
        return true;
      }
      trouble = "Cannot write to %s: %s".formatted(topic, e.getMessage());
      LOG.warn("{}; trying again", trouble);
      putBack(round);
      return false;
    }
  }

  private static void send(
      Producer<String, byte[]> producer, Collection<ProducerRecord<String, byte[]>> records)
      throws ExecutionException, InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    for (ProducerRecord<String, byte[]> record : records) {
      Future<?> result = producer.send(record);
      if (result.isDone()) {
        // With no metadata each send would wait out its own time-out.
        result.get();
      }
      sent.add(result);
    }
    producer.flush();
    for (Future<?> result : sent) {
      result.get();
    }
  }

  /** Waits for observations, and returns none only when closing. */
  private synchronized Map<Slot, ProducerRecord<String, byte[]>> take()
      throws InterruptedException {
    while (waiting.isEmpty() && !closing) {
      wait();
    }
    var round = waiting;
    waiting = new LinkedHashMap<>();
    return round;
  }

  private synchronized void putBack(Map<Slot, ProducerRecord<String, byte[]>> round) {
    round.putAll(waiting);
    waiting = round;
  }

  @Override
  public void close() {
    synchronized (this) {
      closing = true;
      notifyAll();
    }
    try {
      thread.join(CLOSE_TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }
}
