package dev.detent.api;

import static org.awaitility.Awaitility.await;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.Job;
import dev.detent.kafka.Health;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/**
 * Two schedulers on a real broker, which the tests share, each test in a namespace of its own. The
 * tests play the executor: they write its statuses, and give the output that its server serves.
 */
final class Installation implements AutoCloseable {
  static final class Extension extends TypeBasedParameterResolver<Installation> {
    @Override
    public Installation resolveParameter(ParameterContext parameter, ExtensionContext context) {
      Broker broker = new KafkaExtension().resolveParameter(parameter, context);
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(
              Installation.class, key -> new Installation(broker), Installation.class);
    }
  }

  final KafkaSettings kafka;
  final Instance first;
  final Instance second;
  final Server executor;

  /** By task name. */
  final Map<String, TaskOutput> outputs = new ConcurrentHashMap<>();

  private final KafkaProducer<String, byte[]> producer;

  Installation(Broker broker) {
    kafka = new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 4);
    try {
      first = Instance.start(kafka);
      second = Instance.start(kafka);
      executor = Server.forExecutor(Instance.SETTINGS);
    } catch (StartupException | IOException e) {
      throw new IllegalStateException(e);
    }
    executor.attachExecutor(
        () -> Health.OK,
        request -> outputs.getOrDefault(request.task(), none -> Optional.empty()).open(request));
    producer =
        new KafkaProducer<>(kafka.client(), new StringSerializer(), new ByteArraySerializer());
    Instance.awaitSharing(first, second);
  }

  /** A JobConfig with more lines of spec, each given without indentation. */
  static String manifest(String key, String... spec) {
    String[] parts = key.split("/", 2);
    return """
        apiVersion: detent.dev/v1
        kind: JobConfig
        metadata: {namespace: %s, name: %s}
        spec:
          job: {taskTemplate: {process: {command: [date]}}}
        """
            .formatted(parts[0], parts[1])
        + Stream.of(spec).map(line -> "  " + line + "\n").collect(Collectors.joining());
  }

  static String path(String key) {
    return "namespaces/" + key.replace("/", "/jobconfigs/");
  }

  static String path(Job job) {
    return "namespaces/" + job.namespace() + "/jobs/" + job.name();
  }

  static TaskStatus task(Job job, int attempt, TaskStatus.Phase phase, String output) {
    Instant now = Instant.now();
    boolean failed = phase == TaskStatus.Phase.FAILED;
    Integer exitCode = phase.ended() ? Integer.valueOf(failed ? 3 : 0) : null;
    return new TaskStatus(
        job.name() + "-" + attempt,
        0,
        attempt,
        phase,
        now,
        now,
        phase.ended() ? now : null,
        exitCode,
        failed ? "Error" : null,
        null,
        output);
  }

  Client api() {
    return first.client();
  }

  /** The scheduler that has to ask the other about this key. */
  Client strangerTo(String key) {
    return (first.owns(key) ? second : first).client();
  }

  /** Creates a JobConfig if need be, and starts a Job of it. */
  Job run(String key) {
    if (api().get(path(key)).status() == 404) {
      api().apply(manifest(key));
    }
    String name = api().post(path(key) + "/run", "").as(CommandReply.class).jobs().get(0);
    return api().get("namespaces/" + key.split("/", 2)[0] + "/jobs/" + name).as(Job.class);
  }

  /** Writes a status as an executor does, and waits until the API shows it. */
  void report(Job job, JobPhase phase, String message, TaskStatus... tasks) {
    JobStatus status =
        new JobStatus(
            job.name(),
            job.uid(),
            job.trigger(),
            job.slot(),
            Instant.now(),
            phase,
            null,
            message,
            new JobStatus.Progress(1, 0, 0, 0, tasks.length),
            List.of(tasks),
            executor.url().toString());
    var unused =
        producer.send(
            new ProducerRecord<>(
                kafka.topics().jobStatus(), job.key().toString(), Json.bytes(status)));
    await().until(() -> api().get(path(job)).as(Job.class).phase() == phase);
  }

  @Override
  public void close() {
    producer.close();
    executor.close();
    first.close();
    second.close();
  }
}
