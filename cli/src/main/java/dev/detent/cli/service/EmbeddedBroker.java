package dev.detent.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.broker.LoneNode;
import dev.detent.cli.terminal.Failure;
import dev.detent.kafka.KafkaSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import kafka.server.KafkaConfig;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.internals.Exit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A one-node KRaft cluster in this process, on loopback. */
final class EmbeddedBroker {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);

  private EmbeddedBroker() {}

  /**
   * Returns once it serves.
   *
   * @param log where the user can read why it stopped
   */
  static LoneNode start(Path data, int port, Path log) throws Failure {
    if (data.toString().contains(",")) {
      throw new Failure(
          "Kafka cannot keep data under "
              + data
              + ", which has a comma; choose another --data-dir.");
    }
    Exit.Procedure fatal =
        (status, message) -> {
          System.err.println("The embedded Kafka broker has stopped; the cause is in " + log + ".");
          Runtime.getRuntime().halt(1);
        };
    Exit.setExitProcedure(fatal);
    Exit.setHaltProcedure(fatal);
    Properties settings = settings(data.resolve("kafka"), port, Ports.check(0, "port"));
    try {
      if (!Files.exists(data.resolve("kafka/meta.properties"))) {
        format(settings, data.resolve("kafka.properties"));
      }
      return LoneNode.start(new KafkaConfig(settings));
    } catch (IOException | RuntimeException e) {
      throw new Failure("Cannot start the embedded Kafka broker (see " + log + ")", e);
    }
  }

  private static void format(Properties settings, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file, StandardCharsets.ISO_8859_1)) {
      settings.store(out, null);
    }
    String[] args = {
      "format", "--config", file.toString(), "--cluster-id", Uuid.randomUuid().toString()
    };
    StorageTool.execute(args, new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    Files.delete(file);
  }

  private static Properties settings(Path folder, int port, int controllerPort) {
    String clients = "PLAINTEXT://" + Ports.LOOPBACK + ":" + port;
    // A static quorum is not stored with the data, so both ports can differ at the next start.
    String controller = Ports.LOOPBACK + ":" + controllerPort;
    Properties p = new Properties();
    p.put("process.roles", "broker,controller");
    p.put("node.id", "1");
    p.put("listeners", clients + ",CONTROLLER://" + controller);
    p.put("advertised.listeners", clients);
    p.put("controller.listener.names", "CONTROLLER");
    p.put("controller.quorum.voters", "1@" + controller);
    p.put("log.dirs", folder.toString());
    // With no second replica, only the disk keeps an acknowledged write through a power cut.
    p.put("log.flush.interval.messages", "1");
    // A misspelt topic is then an error, and not a new topic that nobody reads.
    p.put("auto.create.topics.enable", "false");
    p.put("offsets.topic.replication.factor", "1");
    p.put("transaction.state.log.replication.factor", "1");
    p.put("transaction.state.log.min.isr", "1");
    // The default of 50 partitions each takes seconds to create and to load.
    p.put("offsets.topic.num.partitions", "1");
    p.put("transaction.state.log.num.partitions", "1");
    // A start replays these logs, and only a closed segment is compacted.
    p.put("offsets.topic.segment.bytes", Integer.toString(4 << 20));
    p.put("transaction.state.log.segment.bytes", Integer.toString(4 << 20));
    // After a crash, the open segment of every partition is checked.
    p.put("log.segment.bytes", Integer.toString(32 << 20));
    // Offsets that expired while dev was not running would have its inputs read a second time.
    p.put("offsets.retention.minutes", Integer.toString(10 * 365 * 24 * 60));
    // There is nobody else to wait for.
    p.put("group.initial.rebalance.delay.ms", "0");
    // Fencing the only broker, after a pause of this process, could only do harm: see LoneNode.
    p.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    // A start takes a few heartbeats.
    p.put("broker.heartbeat.interval.ms", "200");
    // The default would take 128 MB of heap.
    p.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    p.put("num.network.threads", "2");
    p.put("num.io.threads", "4");
    p.put("background.threads", "2");
    // There is no other broker to hand anything to.
    p.put("controlled.shutdown.enable", "false");
    return p;
  }

  /** The members that a crash left in the groups would hold up the start until they timed out. */
  static void dropFormerMembers(KafkaSettings kafka) throws InterruptedException {
    Set<String> groups = Set.of(kafka.topics().schedulerGroup(), kafka.topics().executorGroup());
    try (Admin admin = Admin.create(kafka.client())) {
      for (GroupListing group : admin.listGroups().valid().get()) {
        if (groups.contains(group.groupId())
            && group.groupState().orElse(null) != GroupState.EMPTY) {
          admin
              .removeMembersFromConsumerGroup(
                  group.groupId(), new RemoveMembersFromConsumerGroupOptions())
              .all()
              .get();
        }
      }
    } catch (ExecutionException | KafkaException | IllegalArgumentException e) {
      LOG.info("Former members are left to time out: {}", e.toString());
    }
  }
}
