package dev.detent.broker;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * The controller and the broker of a one-node cluster, as {@code KafkaRaftServer} starts them but
 * for one step between the two: the controller forgets the broker of the run before.
 *
 * <p>Otherwise the new broker leads under the old registration until that is fenced. If it is then
 * completing a transaction, it takes the leaderless partitions for deleted ones and never writes
 * their markers (KAFKA-20734), and no {@code read_committed} consumer gets past them again.
 */
public final class LoneNode implements AutoCloseable {
  // A controller that is alone elects itself within a second, however long its log.
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final ControllerServer controller;
  private final BrokerServer broker;

  private LoneNode(KafkaConfig config) {
    var stored =
        KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(LoneNode.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    broker = new BrokerServer(shared);
  }

  /** Returns once it serves. Its storage must have been formatted. */
  public static LoneNode start(KafkaConfig config) {
    LoneNode node = new LoneNode(config);
    node.controller.startup();
    node.forgetBroker(config.nodeId());
    node.broker.startup();
    return node;
  }

  private void forgetBroker(int id) {
    waitFor("the controller to be elected", controller.controller()::isActive);
    var context =
        new ControllerRequestContext(
            new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    try {
      controller.controller().unregisterBroker(context, id).join();
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
        throw e;
      }
    }
    // The broker starts from this same image.
    waitFor(
        "the former broker to be forgotten",
        () -> {
          MetadataImage image = controller.metadataCache().currentImage();
          return !image.isEmpty() && image.cluster().broker(id) == null;
        });
  }

  private static void waitFor(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException("Kafka waited in vain for " + what);
      }
      LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
    }
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
  }
}
