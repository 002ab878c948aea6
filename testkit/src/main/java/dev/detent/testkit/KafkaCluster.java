package dev.detent.testkit;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/**
 * Real KRaft brokers on loopback, each in a child JVM that ends when this one does. Nodes are
 * numbered from 0. Clients use the listener named {@code CLIENT}; the brokers keep {@code INTERNAL}
 * and {@code CONTROLLER} to themselves, so securing the first needs no change to the others.
 */
public final class KafkaCluster implements AutoCloseable {
  /** JVM flags that trade a broker's peak speed for a quick start. Not for benchmarks. */
  public static final List<String> QUICK_JVM =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  /** Settings under which the first group and the first transaction are ready at once. */
  public static final Map<String, String> QUICK_SETTINGS =
      Map.of(
          "offsets.topic.num.partitions", "1",
          "transaction.state.log.num.partitions", "1",
          "group.initial.rebalance.delay.ms", "0",
          // The stock 128 MiB is allocated at start, for logs far larger than a test's.
          "log.cleaner.dedupe.buffer.size", "8388608");

  private final Path folder;
  private final List<String> clientAddresses;
  private final List<KafkaNode> nodes = new ArrayList<>();

  private KafkaCluster(Path folder, int size) {
    this.folder = folder;
    this.clientAddresses = addresses(size);
  }

  /** Starts brokers with stock settings, and returns once all of them serve. */
  public static KafkaCluster ofSize(int size) {
    return start(size, Map.of(), List.of());
  }

  /** Starts brokers with the given broker settings and JVM flags on top of the stock ones. */
  public static KafkaCluster start(int size, Map<String, String> overrides, List<String> jvmFlags) {
    try {
      KafkaCluster cluster = new KafkaCluster(Files.createTempDirectory("detent-kafka"), size);
      try {
        cluster.launch(overrides, jvmFlags);
      } catch (IOException | RuntimeException e) {
        cluster.close();
        throw e;
      }
      return cluster;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a killed node again on its data and ports, and returns once it serves. */
  public void start(int node) {
    nodes.get(node).launch();
    nodes.get(node).awaitReady();
  }

  public String bootstrapServers() {
    return String.join(",", clientAddresses);
  }

  /** Ends a node with SIGKILL, and returns once it is gone. */
  public void kill(int node) {
    nodes.get(node).kill();
  }

  /** Kills every node and deletes the data. */
  @Override
  public void close() {
    nodes.forEach(KafkaNode::kill);
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void launch(Map<String, String> overrides, List<String> jvmFlags) throws IOException {
    int size = clientAddresses.size();
    List<String> internal = addresses(size);
    List<String> controllers = addresses(size);
    String clusterId = Uuid.randomUuid().toString();
    for (int id = 0; id < size; id++) {
      Map<String, String> settings = sharedSettings(controllers);
      String advertised = "CLIENT://" + clientAddresses.get(id) + ",INTERNAL://" + internal.get(id);
      settings.put("node.id", Integer.toString(id));
      settings.put("advertised.listeners", advertised);
      settings.put("listeners", advertised + ",CONTROLLER://" + controllers.get(id));
      settings.putAll(overrides);
      nodes.add(new KafkaNode(folder.resolve("node-" + id), clusterId, settings, jvmFlags));
    }
    nodes.forEach(KafkaNode::launch);
    nodes.forEach(KafkaNode::awaitReady);
  }

  private static Map<String, String> sharedSettings(List<String> controllers) {
    int size = controllers.size();
    Map<String, String> settings = new HashMap<>();
    settings.put("process.roles", "broker,controller");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("inter.broker.listener.name", "INTERNAL");
    settings.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put(
        "controller.quorum.voters",
        IntStream.range(0, size)
            .mapToObj(id -> id + "@" + controllers.get(id))
            .collect(joining(",")));
    if (size < 3) {
      // The stock settings ask for three replicas of Kafka's own topics.
      settings.put("offsets.topic.replication.factor", "1");
      settings.put("transaction.state.log.replication.factor", "1");
      settings.put("transaction.state.log.min.isr", "1");
    }
    return settings;
  }

  private static List<String> addresses(int count) {
    return Stream.generate(() -> "127.0.0.1:" + FreePort.find()).limit(count).toList();
  }
}
