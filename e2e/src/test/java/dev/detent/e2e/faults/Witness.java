package dev.detent.e2e.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes an installation's input topics and reads its output, and tells the verifier of both. */
final class Witness implements AutoCloseable {
  /** A header on the bad records that the harness plants, so that it does not read them back. */
  static final String POISON = "planted";

  final Verifier verifier = new Verifier();
  final Tail tail;

  private final KafkaProducer<String, byte[]> producer;
  private final AtomicInteger requests = new AtomicInteger();
  private final Map<Integer, Instant> newestSlots = new ConcurrentHashMap<>();
  private final AtomicLong worstDelay = new AtomicLong();

  /** The topics must exist. */
  Witness(String bootstrapServers) {
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", bootstrapServers, "delivery.timeout.ms", 600_000),
            new StringSerializer(),
            new ByteArraySerializer());
    tail = new Tail(bootstrapServers);
    tail.follow("detent.events", this::onEvent);
    tail.follow(
        "detent.invocations",
        record -> verifier.invocation(record.key(), Tail.json(record.value())));
  }

  void apply(Spec spec) {
    if (spec.exclusive()) {
      verifier.exclusive(spec.key());
    }
    request("detent.jobconfigs", spec.key(), id -> spec.manifest(), spec.period(), "Accepted");
  }

  void delete(String key) {
    request("detent.jobconfigs", key, id -> null, 0, "Deleted");
  }

  /** Sends a command that needs no more than its type. */
  void command(String key, String type, String... answers) {
    request(
        "detent.commands",
        key,
        id -> "{\"type\": \"%s\", \"id\": \"%s\"}".formatted(type, id),
        0,
        answers);
  }

  /** Sends a bad record to an input topic, which must reject it. */
  void poisonInput(String topic, String key, String value) {
    request(topic, key, id -> value, 0, "Rejected");
  }

  /** Sends a record to a topic that only Detent should write. */
  void plant(String topic, String key, String value) {
    send(topic, key, value, POISON, "");
  }

  /** Whether every partition has decided a slot that is later than this. */
  boolean firedAfter(Instant time) {
    return newestSlots.size() == Installation.PARTITIONS
        && newestSlots.values().stream().allMatch(time::isBefore);
  }

  /** The longest that any slot's decision took to arrive here, since this was last asked. */
  Duration takeWorstDelay() {
    return Duration.ofMillis(worstDelay.getAndSet(0));
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    tail.close();
  }

  private void request(
      String topic, String key, UnaryOperator<String> value, int period, String... answers) {
    String id = "request-" + requests.incrementAndGet();
    verifier.sent(new Verifier.Request(id, key, Set.of(answers), period));
    send(topic, key, value.apply(id), "detent-request", id);
  }

  /** A record that is never delivered shows as a request without an answer. */
  private void send(String topic, String key, String value, String header, String headerValue) {
    var record = new ProducerRecord<>(topic, key, value == null ? null : value.getBytes(UTF_8));
    record.headers().add(header, headerValue.getBytes(UTF_8));
    var unused = producer.send(record);
  }

  private void onEvent(ConsumerRecord<String, byte[]> record) {
    JsonNode event = Tail.json(record.value());
    verifier.event(requireNonNullElse(record.key(), ""), event);
    // These two are decided when a slot comes; other events may follow a wait in the queue.
    boolean missed = event.path("message").asText().startsWith("missed");
    if (missed || event.path("reason").asText().equals("Concurrency")) {
      Instant first = Instant.parse(event.path("first").asText());
      worstDelay.accumulateAndGet(Duration.between(first, Instant.now()).toMillis(), Math::max);
      newestSlots.put(record.partition(), Instant.parse(event.path("last").asText()));
    } else if (event.path("type").asText().equals("Started")
        && event.path("trigger").asText().equals("Schedule")) {
      // A busy workload skips nothing.
      newestSlots.merge(
          record.partition(),
          Instant.parse(event.path("slot").asText()),
          BinaryOperator.maxBy(Comparator.naturalOrder()));
    }
  }
}
