package dev.detent.api;

import static org.awaitility.Awaitility.await;

import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.scheduler.Scheduler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** A scheduler with its server. */
record Instance(Server server, Scheduler scheduler) implements AutoCloseable {
  static final String TOKEN = "full-token";
  static final String READ_TOKEN = "read-token";
  static final int SERIES_CAP = 40;
  static final ServerSettings SETTINGS =
      new ServerSettings(ServerSettings.LOOPBACK, 0, null, TOKEN, READ_TOKEN, SERIES_CAP);

  static Instance start(KafkaSettings kafka) throws StartupException, IOException {
    Server server = Server.forScheduler(SETTINGS);
    Path state = Files.createTempDirectory(Path.of("target"), "state");
    HostSettings host = new HostSettings(state, server.url(), 1, 0, Duration.ZERO);
    Scheduler scheduler = Scheduler.start(kafka, host, server.registry());
    server.attachScheduler(scheduler);
    return new Instance(server, scheduler);
  }

  /** Waits until each fires an equal share. */
  static void awaitSharing(Instance... instances) {
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> Stream.of(instances).allMatch(each -> each.firesOneIn(instances.length)));
  }

  Client client() {
    return new Client(server.url(), TOKEN);
  }

  boolean owns(String key) {
    return scheduler.local(scheduler.partitionOf(key)).isPresent();
  }

  private boolean firesOneIn(int instances) {
    return scheduler.health().ready()
        && Views.firing(scheduler).all().size() == scheduler.partitions() / instances;
  }

  @Override
  public void close() {
    scheduler.close();
    server.close();
  }
}
