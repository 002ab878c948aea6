package dev.detent.executor.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Tasks;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.kafka.Alarms;
import dev.detent.kafka.Topics;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Invocation;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/** The topology under a test driver, with the test in the place of the commit and the read back. */
final class Loop implements AutoCloseable {
  static final Topics TOPICS = new Topics("detent");

  final RecordingRuntime runtime = new RecordingRuntime();
  final MeterRegistry meters = new SimpleMeterRegistry();
  final AtomicLong nanos = new AtomicLong();
  final Ownership ownership = new Ownership(1, nanos::get);
  final TopologyTestDriver driver;
  final TestInputTopic<String, byte[]> invocations;
  final TestInputTopic<String, byte[]> inbox;
  final TestOutputTopic<String, byte[]> uncommitted;
  private final TestOutputTopic<String, byte[]> statusTopic;
  private Instant now = TestJobs.SLOT;

  /** Starts on the given contents of the store, as a new owner does. */
  Loop(Map<String, byte[]> stored) {
    Wiring wiring =
        new Wiring(
            TOPICS,
            new Runtimes(runtime, RefusingRuntime.noProcesses(), List.of()),
            ownership,
            new Alarms(Duration.ZERO),
            new ExecutorMetrics(meters, TOPICS),
            "http://executor-1:8080");
    Topology topology = ExecutorTopology.build(wiring, "uncommitted", restored(stored));
    driver = new TopologyTestDriver(topology, now);
    invocations =
        driver.createInputTopic(
            TOPICS.invocations(), new StringSerializer(), new ByteArraySerializer());
    inbox =
        driver.createInputTopic(
            TOPICS.executorInbox(), new StringSerializer(), new ByteArraySerializer());
    uncommitted =
        driver.createOutputTopic(
            "uncommitted", new StringDeserializer(), new ByteArrayDeserializer());
    statusTopic =
        driver.createOutputTopic(
            TOPICS.jobStatus(), new StringDeserializer(), new ByteArrayDeserializer());
  }

  static TaskId task(Invocation.Start start) {
    return Tasks.id(start.namespace() + "/report", start, 0, 1);
  }

  Loop invoke(Invocation invocation) {
    String namespace = invocation instanceof Invocation.Start start ? start.namespace() : "default";
    invocations.pipeInput(namespace + "/report", Json.bytes(invocation), now);
    return this;
  }

  Loop see(TaskId task, Observation observation) {
    inbox.pipeInput(task.key(), Json.bytes(new InboxRecord.Seen(task, observation)), now);
    return this;
  }

  /** Lets the processor read back what it has written so far. */
  Loop commit() {
    uncommitted
        .readKeyValuesToList()
        .forEach(record -> inbox.pipeInput(record.key, record.value, now));
    return this;
  }

  Loop pass(Duration time) {
    now = now.plus(time);
    nanos.addAndGet(time.toNanos());
    driver.advanceWallClockTime(time);
    return this;
  }

  Instant now() {
    return now;
  }

  /** Those written since the last call. */
  List<JsonNode> statuses() {
    return statusTopic.readValuesToList().stream().map(Loop::parse).toList();
  }

  private static JsonNode parse(byte[] value) {
    try {
      return Json.MAPPER.readTree(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Map<String, byte[]> stored() {
    Map<String, byte[]> values = new TreeMap<>();
    try (var all = driver.<String, byte[]>getKeyValueStore(ExecutorTopology.STORE).all()) {
      all.forEachRemaining(entry -> values.put(entry.key, entry.value));
    }
    return values;
  }

  @Override
  public void close() {
    driver.close();
  }

  private static KeyValueBytesStoreSupplier restored(Map<String, byte[]> stored) {
    return new KeyValueBytesStoreSupplier() {
      private final KeyValueBytesStoreSupplier empty =
          Stores.inMemoryKeyValueStore(ExecutorTopology.STORE);

      @Override
      public String name() {
        return empty.name();
      }

      @Override
      public KeyValueStore<Bytes, byte[]> get() {
        return new InMemoryKeyValueStore(name()) {
          @Override
          public void init(StateStoreContext context, StateStore root) {
            super.init(context, root);
            stored.forEach((key, value) -> put(Bytes.wrap(key.getBytes(UTF_8)), value));
          }
        };
      }

      @Override
      public String metricsScope() {
        return empty.metricsScope();
      }
    };
  }
}
