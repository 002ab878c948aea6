package dev.detent.scheduler;

import dev.detent.kafka.KafkaSettings;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Event;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The committed events of all partitions, as they come. One consumer serves every subscriber, and
 * reads only while there is one.
 */
public final class EventFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventFeed.class);

  // How long a subscriber waits to learn that Kafka is out of reach.
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Ends when closed. */
  public final class Subscription implements AutoCloseable {
    private final Predicate<String> keys;
    private final Consumer<Event> listener;
    private final CompletableFuture<Subscription> listening = new CompletableFuture<>();

    private Subscription(Predicate<String> keys, Consumer<Event> listener) {
      this.keys = keys;
      this.listener = listener;
    }

    @Override
    public void close() {
      subscriptions.remove(this);
    }
  }

  private final KafkaSettings kafka;
  private final List<TopicPartition> partitions;
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
  private final Thread reader = new Thread(this::read, "event-feed");
  private boolean positioned;

  EventFeed(KafkaSettings kafka, int partitions) {
    this.kafka = kafka;
    this.partitions =
        IntStream.range(0, partitions)
            .mapToObj(p -> new TopicPartition(kafka.topics().events(), p))
            .toList();
    reader.setDaemon(true);
    reader.start();
  }

  /**
   * Returns once every event committed from now on will be delivered.
   *
   * @param keys spares the parsing of events that nobody wants
   * @param listener called on the feed's one thread, so it must not block
   * @throws IOException if Kafka does not answer
   */
  public Subscription subscribe(Predicate<String> keys, Consumer<Event> listener)
      throws IOException, InterruptedException {
    Subscription subscription = new Subscription(keys, listener);
    synchronized (this) {
      subscriptions.add(subscription);
      if (positioned) {
        return subscription;
      }
      notifyAll();
    }
    try {
      return subscription.listening.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      subscription.close();
      throw new IOException("Kafka at " + kafka.bootstrapServers() + " does not answer", e);
    } catch (InterruptedException e) {
      subscription.close();
      throw e;
    }
  }

  private void read() {
    Properties properties = kafka.client();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    // A new subscriber's look at the end of the topic waits behind a fetch that is still out.
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    try (var consumer =
        new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(partitions);
      readUntilClosed(consumer);
    } catch (KafkaException e) {
      LOG.warn("The event feed has stopped", e);
    }
  }

  private void readUntilClosed(KafkaConsumer<String, byte[]> consumer) {
    try {
      while (true) {
        readSome(consumer);
      }
    } catch (InterruptedException | InterruptException closed) {
      // Left set, the flag would make the consumer fail to close.
      Thread.interrupted();
    }
  }

  private void readSome(KafkaConsumer<String, byte[]> consumer) throws InterruptedException {
    try {
      if (!awaitSubscriber()) {
        consumer.seekToEnd(partitions);
        partitions.forEach(partition -> consumer.position(partition, PATIENCE));
        synchronized (this) {
          positioned = true;
        }
        subscriptions.forEach(subscription -> subscription.listening.complete(subscription));
      }
      consumer.poll(Duration.ofMillis(100)).forEach(this::deliver);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      LOG.warn("Cannot read {}: {}", kafka.topics().events(), e.toString());
      Thread.sleep(1000);
    }
  }

  /** Returns whether the consumer is still where the subscribers need it. */
  private synchronized boolean awaitSubscriber() throws InterruptedException {
    while (subscriptions.isEmpty()) {
      positioned = false;
      wait();
    }
    return positioned;
  }

  private void deliver(ConsumerRecord<String, byte[]> record) {
    Event event = null;
    for (Subscription subscription : subscriptions) {
      try {
        if (record.key() != null
            && record.value() != null
            && subscription.keys.test(record.key())) {
          event = event != null ? event : Versioned.read(record.value(), Event.class);
          subscription.listener.accept(event);
        }
      } catch (IOException | RuntimeException e) {
        LOG.warn(
            "Passing over an event at offset {} of partition {}: {}",
            record.offset(),
            record.partition(),
            e.toString());
      }
    }
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
