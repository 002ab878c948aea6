package dev.detent.testkit;

import dev.detent.broker.LoneNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;

/** The child JVM of one {@link KafkaCluster} node. */
final class BrokerMain {
  private BrokerMain() {}

  /** Takes the settings file, the cluster id, and the file to create once the broker serves. */
  public static void main(String[] args) {
    new Thread(BrokerMain::haltWithParent, "parent-watcher").start();
    try {
      String[] format = {"format", "--ignore-formatted", "-c", args[0], "-t", args[1]};
      StorageTool.execute(format, System.out);
      Properties settings = Utils.loadProps(args[0]);
      KafkaConfig config = new KafkaConfig(settings);
      if (settings.getProperty("controller.quorum.voters", "").contains(",")) {
        new KafkaRaftServer(config, Time.SYSTEM).startup();
      } else {
        LoneNode.start(config);
      }
      Files.createFile(Path.of(args[2]));

    } catch (IOException | RuntimeException e) {
      System.err.println("The broker did not start: " + e);
      Runtime.getRuntime().halt(1);
    }
  }

  /** The parent holds the other end of standard input, which closes however the parent ends. */
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("Lost the parent: " + e);
    }
    Runtime.getRuntime().halt(0);
  }
}
