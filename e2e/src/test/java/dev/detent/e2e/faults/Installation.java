package dev.detent.e2e.faults;

import dev.detent.testkit.KafkaCluster;
import dev.detent.testkit.StandInApiServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.utils.Utils;

/** Kafka, the stand-in API server, and two instances of each service, all on loopback. */
final class Installation implements AutoCloseable {
  /** The product's default. */
  static final int PARTITIONS = 8;

  final KafkaCluster kafka;
  final int brokers;
  final StandInApiServer api = StandInApiServer.start().withoutSchemaCheck();
  final List<Instance> schedulers = new ArrayList<>();
  final List<Instance> executors = new ArrayList<>();

  private final Path folder;
  private final Admin admin;

  /** Starts Kafka and the API server, and no instance yet. */
  Installation(int brokers) throws IOException {
    this.brokers = brokers;
    folder = Files.createTempDirectory("detent-faults");
    kafka = KafkaCluster.start(brokers, Map.of(), KafkaCluster.QUICK_JVM);
    admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()));
    String servers = "--bootstrap-servers=" + kafka.bootstrapServers();
    for (int i = 0; i < 2; i++) {
      String scheduler = "scheduler-" + i;
      schedulers.add(
          new Instance(scheduler, folder.resolve(scheduler), List.of("scheduler", servers)));
      // Its token is its name, so that a fault can tell whose request it has caught.
      String executor = "executor-" + i;
      Path kubeconfig = folder.resolve(executor + ".kubeconfig");
      Files.writeString(
          kubeconfig,
          Files.readString(api.kubeconfig()).replace("token: stand-in", "token: " + executor));
      executors.add(
          new Instance(
              executor,
              folder.resolve(executor),
              List.of("executor", servers, "--kubeconfig=" + kubeconfig)));
    }
  }

  List<Instance> instances() {
    return Stream.concat(schedulers.stream(), executors.stream()).toList();
  }

  static void startAndAwait(List<Instance> instances) {
    instances.forEach(Instance::start);
    Waits.until(instances + " are ready", () -> areReady(instances));
  }

  static boolean areReady(List<Instance> instances) {
    return instances.stream().allMatch(Instance::isReady);
  }

  /** Waits until all four instances are ready, and each has a fair part of its service's work. */
  void awaitShared() {
    startAndAwait(instances());
    Waits.until("the schedulers share their partitions", () -> isShared("detent.scheduler"));
    Waits.until("the executors share their partitions", () -> isShared("detent.executor"));
    startAndAwait(instances());
  }

  @Override
  public void close() throws IOException {
    instances().forEach(Instance::kill);
    admin.close(Duration.ZERO);
    api.close();
    kafka.close();
    Utils.delete(folder.toFile());
  }

  private boolean isShared(String group) {
    ConsumerGroupDescription description =
        admin
            .describeConsumerGroups(List.of(group))
            .describedGroups()
            .get(group)
            .toCompletionStage()
            .toCompletableFuture()
            .join();
    List<Long> shares =
        description.members().stream()
            .map(
                member ->
                    member.assignment().topicPartitions().stream()
                        .filter(partition -> partition.topic().equals(group + "-inbox"))
                        .count())
            .toList();
    return description.groupState() == GroupState.STABLE
        && shares.equals(List.of(PARTITIONS / 2L, PARTITIONS / 2L));
  }
}
