package dev.detent.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Invocation;
import dev.detent.testkit.Broker;
import dev.detent.testkit.JsonSchemas;
import dev.detent.testkit.TopicReader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Executors on a real broker, with the test in the scheduler's place. */
final class Installation implements AutoCloseable {
  private static final JsonSchemas STATUS =
      JsonSchemas.file(Path.of("../schemas/json/job-status.schema.json"));

  final MeterRegistry meters = new SimpleMeterRegistry();
  Executor executor;
  private final KafkaSettings kafka;
  private final Path folder;
  private final KafkaProducer<String, byte[]> producer;
  private final TopicReader statuses;
  private int starts;

  Installation(Broker broker, Path folder) {
    this.folder = folder;
    kafka = new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 2);
    producer =
        new KafkaProducer<>(kafka.client(), new StringSerializer(), new ByteArraySerializer());
    statuses = broker.read(kafka.topics().jobStatus());
  }

  /** Starts an executor with an empty disk, in place of any that is running. */
  void start(ExecutorSettings settings) throws StartupException {
    stop();
    HostSettings host =
        new HostSettings(
            folder.resolve("state-" + ++starts), URI.create("http://127.0.0.1:" + starts));
    executor = Executor.start(kafka, host, settings, meters);
  }

  void stop() {
    if (executor != null) {
      executor.close();
      executor = null;
    }
  }

  void send(Invocation invocation) {
    send(Json.bytes(invocation));
  }

  void send(byte[] value) {
    assertThat(
            producer.send(new ProducerRecord<>(kafka.topics().invocations(), TestJobs.KEY, value)))
        .succeedsWithin(Duration.ofSeconds(60));
  }

  /**
   * Waits for the Job to reach a phase, and checks all that has been written against the schema.
   */
  JsonNode awaitPhase(Invocation.Start job, String phase) {
    JsonNode status =
        await()
            .atMost(Duration.ofSeconds(60))
            .until(
                () ->
                    statuses(job).stream()
                        .filter(s -> s.path("phase").asText().equals(phase))
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    statuses(job).forEach(STATUS::assertValid);
    return status;
  }

  List<JsonNode> statuses(Invocation.Start job) {
    return statuses.values().stream()
        .filter(s -> s.path("uid").asText().equals(job.uid()))
        .toList();
  }

  @Override
  public void close() {
    stop();
    producer.close();
    statuses.close();
  }
}
