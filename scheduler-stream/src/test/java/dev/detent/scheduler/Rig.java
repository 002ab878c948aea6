package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.kafka.Topics;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.Json;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology under {@link TopologyTestDriver}, from 10:00:30 on a hand-set clock. */
final class Rig implements AutoCloseable {
  static final Instant START = Instant.parse("2027-01-04T10:00:30Z");
  static final Topics TOPICS = new Topics("detent");

  final MeterRegistry meters = new SimpleMeterRegistry();
  final Wiring wiring = Wiring.of(TOPICS, Duration.ZERO, meters);
  final TopologyTestDriver driver;

  private final Map<String, List<byte[]>> written = new HashMap<>();

  Rig(Path stateDir) {
    this(stateDir, Map.of());
  }

  /** Starts on stores that already hold values, keyed as {@link #stored} gives them. */
  Rig(Path stateDir, Map<String, byte[]> values) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, TOPICS.schedulerGroup());
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    Topology topology =
        SchedulerTopology.build(wiring, () -> new Restored(new SchedulerProcessor(wiring), values));
    driver = new TopologyTestDriver(topology, properties, START.minusMillis(10));
    advance(Duration.ofMillis(10));
  }

  static String manifest(String name, String spec) {
    return """
        apiVersion: detent.dev/v1
        kind: JobConfig
        metadata: {name: %s, labels: {team: data}}
        spec:
          job: {taskTemplate: {pod: {spec: {containers: [{name: main, image: "reporter:1", args: ["é \\"x\\""]}]}}}}
          %s
        """
        .formatted(name, spec);
  }

  static String scheduled(String name, String expression) {
    return manifest(name, "schedule: {expression: '" + expression + "'}");
  }

  void apply(String key, String manifest) {
    send(TOPICS.jobConfigs(), key, manifest == null ? null : manifest.getBytes(UTF_8));
  }

  void command(String key, String command) {
    send(TOPICS.commands(), key, command.getBytes(UTF_8));
  }

  void report(String key, Invocation.Start job, JobPhase phase, TaskStatus... tasks) {
    send(
        TOPICS.jobStatus(),
        key,
        Json.bytes(
            new JobStatus(
                job.job(),
                job.uid(),
                job.trigger(),
                job.slot(),
                job.slot(),
                phase,
                null,
                null,
                new JobStatus.Progress(1, 0, 0, 0, 1),
                List.of(tasks),
                null)));
  }

  void send(String topic, String key, byte[] value) {
    driver
        .createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value));
  }

  void advance(Duration time) {
    driver.advanceWallClockTime(time);
  }

  PartitionView view() {
    return wiring.views().get(0);
  }

  List<byte[]> written(String topic) {
    List<byte[]> all = written.computeIfAbsent(topic, name -> new ArrayList<>());
    all.addAll(
        driver
            .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
            .readValuesToList());
    return all;
  }

  <T> List<T> events(Class<T> type) {
    return read(TOPICS.events(), Event.class, type);
  }

  List<Invocation.Start> starts() {
    return read(TOPICS.invocations(), Invocation.class, Invocation.Start.class);
  }

  Invocation.Start lastStart() {
    return starts().get(starts().size() - 1);
  }

  /** Everything in the stores, by store and key. */
  Map<String, byte[]> stored() {
    Map<String, byte[]> stored = new TreeMap<>();
    for (String name : List.of(Records.MACHINES, Records.MANIFESTS, Records.RECORDS)) {
      try (KeyValueIterator<String, byte[]> all =
          driver.<String, byte[]>getKeyValueStore(name).all()) {
        all.forEachRemaining(entry -> stored.put(name + " " + entry.key, entry.value));
      }
    }
    return stored;
  }

  private <T> List<T> read(String topic, Class<? extends Versioned> base, Class<T> type) {
    List<T> found = new ArrayList<>();
    for (byte[] value : written(topic)) {
      try {
        Optional.of(Versioned.read(value, base))
            .filter(type::isInstance)
            .map(type::cast)
            .ifPresent(found::add);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return found;
  }

  @Override
  public void close() {
    driver.close();
  }

  /** Fills the stores before the processor looks at them, as a restore does. */
  private record Restored(SchedulerProcessor processor, Map<String, byte[]> values)
      implements Processor<String, byte[], String, byte[]> {
    @Override
    public void init(ProcessorContext<String, byte[]> context) {
      values.forEach(
          (place, value) -> {
            String[] storeAndKey = place.split(" ", 2);
            if (!storeAndKey[0].equals("topic")) {
              context
                  .<KeyValueStore<String, byte[]>>getStateStore(storeAndKey[0])
                  .put(storeAndKey[1], value);
            }
          });
      processor.init(context);
    }

    @Override
    public void process(Record<String, byte[]> record) {
      processor.process(record);
    }

    @Override
    public void close() {
      processor.close();
    }
  }
}
