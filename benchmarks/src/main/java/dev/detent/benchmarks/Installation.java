package dev.detent.benchmarks;

import dev.detent.testkit.KafkaCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A fresh broker that flushes every write, and the Detent services on it. */
final class Installation implements AutoCloseable {
  private static final Map<String, String> BROKER =
      Map.of(
          "log.flush.interval.messages", "1",
          // These only shorten the start: one group and a few producers need no more.
          "offsets.topic.num.partitions", "1",
          "transaction.state.log.num.partitions", "4",
          "group.initial.rebalance.delay.ms", "0");

  private final Plan plan;
  private final KafkaCluster kafka;
  private final Clients clients;
  private final List<Service> services = new ArrayList<>();
  private double loadSeconds;

  Installation(Plan plan) {
    if (!Files.isExecutable(plan.detent())) {
      throw new BenchmarkException("There is no distribution at " + plan.detent() + ".");
    }
    this.plan = plan;
    Progress.say("detent: starting, for " + Report.text(plan.jobs()) + " JobConfigs");
    // The heap of Kafka's own start script.
    this.kafka =
        KafkaCluster.start(
            1,
            BROKER,
            List.of("-Xms1g", "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir")));
    this.clients = new Clients(kafka.bootstrapServers());
  }

  Plan plan() {
    return plan;
  }

  Clients clients() {
    return clients;
  }

  Service start(String command, String... flags) throws IOException {
    Service service = new Service(plan, clients.bootstrapServers(), command, flags);
    services.add(service);
    return service;
  }

  void kill(Service service) throws IOException {
    services.remove(service);
    service.close();
  }

  /** Throws if a service has ended. */
  Duration cpu() {
    return services.stream()
        .map(service -> service.process().cpu())
        .reduce(Duration.ZERO, Duration::plus);
  }

  void checkAlive() {
    services.forEach(service -> service.process().checkAlive());
  }

  /**
   * Loads the jobs once the services are ready, on a rhythm that begins soon after.
   *
   * @param quiet the least time from the end of the load to the first slot
   */
  Rhythm load(int period, Duration quiet, int slack, Function<Rhythm, String> schedule)
      throws Exception {
    Progress.say("detent: warming up the consumer");
    BareTransactions.warmUp(clients);
    for (Service service : services) {
      service.awaitReady();
    }
    Progress.say("detent: loading");
    Loader loader = new Loader(clients, this::checkAlive);
    // Flight Recorder takes a few seconds to start.
    Duration needed = quiet.plusSeconds(plan.jfr() == null ? 1 : 5);
    double allowed = (loader.estimate(plan.jobs()) * 1.2 + 2) * slack;
    Rhythm rhythm =
        Rhythm.after(Instant.now().plus(needed).plusMillis((long) (allowed * 1000)), period);
    loadSeconds = loader.apply(0, plan.jobs(), schedule.apply(rhythm));
    Progress.say(
        "detent: loaded in %s s; a round every %d s, the first in %d s"
            .formatted(
                Report.text(loadSeconds),
                rhythm.period(),
                Math.round(-Wait.secondsSince(rhythm.first()))));
    if (Instant.now().plus(needed).isAfter(rhythm.first())) {
      throw new Overrun("The load was not over before the first slot.");
    }
    return rhythm;
  }

  double loadSeconds() {
    return loadSeconds;
  }

  void startRecording() throws IOException, InterruptedException {
    if (plan.jfr() != null) {
      for (Service service : services) {
        service.startRecording();
      }
    }
  }

  /** The first service's recording goes to the file asked for, and the others' beside it. */
  void saveRecording() throws IOException, InterruptedException {
    Path file = plan.jfr();
    for (int i = 0; file != null && i < services.size(); i++) {
      services.get(i).saveRecording(i == 0 ? file : Path.of(file + "." + (i + 1) + ".jfr"));
    }
  }

  @Override
  public void close() throws IOException {
    try (kafka) {
      for (Service service : services) {
        service.close();
      }
    }
  }
}
