package dev.detent.cli.service;

import dev.detent.api.Server;
import dev.detent.api.ServerSettings;
import dev.detent.cli.manifests.FileFlags;
import dev.detent.cli.manifests.NamespaceFlag;
import dev.detent.cli.terminal.Failure;
import dev.detent.executor.Executor;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.scheduler.Scheduler;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** {@code detent dev}. */
@CommandLine.Command(
    name = "dev",
    description = {
      "Run a broker, a scheduler, an executor and the web page in one process.",
      "It listens on loopback, keeps its data across restarts, and prints each event.",
      ServiceCommand.VARIABLES
    },
    footer = {
      "  detent dev -f examples/hello.yaml",
      "  detent dev -f cronjobs/ --kubeconfig ~/.kube/config",
      "  detent dev --port 8180 --kafka-port 9192 --data-dir scratch"
    })
public final class DevCommand extends ServiceCommand {
  // More than one, so that nothing comes to rely on a single order; each more costs flushes.
  private static final int PARTITIONS = 2;

  @CommandLine.Mixin private final FileFlags files = new FileFlags();
  @CommandLine.Mixin private final NamespaceFlag namespace = new NamespaceFlag();

  @CommandLine.Option(
      names = "--port",
      paramLabel = "PORT",
      description = "For the API and the web page; 0 for any free one. Default: 8080.")
  int port = 8080;

  @CommandLine.Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "For Kafka clients; 0 for any free one. Default: 9092.")
  int kafkaPort = 9092;

  @CommandLine.Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Holds all its data, and Kafka's log. Default: .detent/dev.")
  Path dataDir = Path.of(".detent", "dev");

  @CommandLine.Mixin private final ClusterFlags cluster = new ClusterFlags();

  @Override
  void start() throws Failure, StartupException, InterruptedException {
    within("--port", port, 0, Ports.LAST);
    within("--kafka-port", kafkaPort, 0, Ports.LAST);
    cluster
        .conflict()
        .ifPresent(
            conflict -> {
              throw wrongUsage(conflict);
            });
    FirstManifests manifests = FirstManifests.read(files, namespace.given(), err());

    DataDirectory data = DataDirectory.open(dataDir);
    lifetime.stopFirst(data);
    Path log = data.path().resolve("detent.log");
    new Logging(verbose).toFile(log);
    Ports.check(port, "--port");
    int brokerPort = Ports.check(kafkaPort, "--kafka-port");
    Server server = Server.forBoth(ServerSettings.onLoopback(port));
    lifetime.stopFirst(server);
    lifetime.stopFirst(
        EmbeddedBroker.start(data.path(), Ports.check(brokerPort, "--kafka-port"), log));
    data.unpackRocksDb();

    KafkaSettings kafka =
        new KafkaSettings(
            Ports.LOOPBACK + ":" + brokerPort, Map.of(), KafkaSettings.DEFAULT_PREFIX, PARTITIONS);
    EmbeddedBroker.dropFormerMembers(kafka);
    Scheduler scheduler = startScheduler(kafka, host(data, "scheduler", server), server);
    EventPrinter printer = new EventPrinter();
    try {
      scheduler.events().subscribe(key -> true, printer);
    } catch (IOException e) {
      throw new Failure("Cannot follow the events", e);
    }
    Executor executor =
        startExecutor(
            kafka, host(data, "executor", server), cluster.settings(false, true, true), server);
    lifetime.awaitReady(List.of(scheduler::health, executor::health));

    out()
        .println(
            "Detent is ready at "
                + server.url()
                + ", with Kafka at "
                + kafka.bootstrapServers()
                + ". Ctrl-C stops it.");
    out().println("Its data and its log are in " + data.path());
    printer.start(out());
    lifetime.stopFirst(() -> err().println("Stopping..."));
    manifests.submit(scheduler.submissions());
  }

  private static HostSettings host(DataDirectory data, String service, Server server) {
    return new HostSettings(data.path().resolve(service), server.url(), 1, 0, Duration.ZERO);
  }
}
