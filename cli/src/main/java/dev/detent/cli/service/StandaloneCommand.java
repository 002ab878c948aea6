package dev.detent.cli.service;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.Server;
import dev.detent.api.ServerSettings;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.HttpUrl;
import dev.detent.cli.terminal.Tokens;
import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** One of the two services, on a Kafka of the user's. */
abstract class StandaloneCommand extends ServiceCommand {
  @CommandLine.Mixin private final KafkaFlags kafkaFlags = new KafkaFlags();

  @CommandLine.Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "A cache of the state in Kafka. Default: .detent/scheduler or .detent/executor.")
  @Nullable Path dataDir;

  @CommandLine.Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen. Default: 127.0.0.1. Beyond loopback it needs a token.")
  String address = ServerSettings.LOOPBACK;

  @CommandLine.Option(
      names = "--port",
      paramLabel = "PORT",
      description = "For HTTP. Default: 8080 for a scheduler, 8081 for an executor.")
  int port;

  @CommandLine.Option(
      names = "--advertised-url",
      paramLabel = "URL",
      converter = HttpUrl.class,
      description = "Where other instances reach this one. Default: its address and port.")
  @Nullable URI advertisedUrl;

  @CommandLine.Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The bearer token that allows everything; the same for all instances.")
  @Nullable String token;

  @CommandLine.Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds that token.")
  @Nullable Path tokenFile;

  @CommandLine.Option(
      names = "--read-token",
      paramLabel = "TOKEN",
      description = "A bearer token that allows only reading.")
  @Nullable String readToken;

  @CommandLine.Option(
      names = "--read-token-file",
      paramLabel = "FILE",
      description = "Holds that token.")
  @Nullable Path readTokenFile;

  @CommandLine.Option(
      names = "--threads",
      paramLabel = "N",
      description = "Stream threads. Default: 1.")
  int threads = 1;

  @CommandLine.Option(
      names = "--standbys",
      paramLabel = "N",
      description = "Warm copies of each partition on other instances. Default: 1.")
  int standbys = 1;

  /** Lets a test make two instances disagree about the time. ISO 8601, such as PT-3S. */
  @CommandLine.Option(names = "--clock-offset", hidden = true)
  Duration clockOffset = Duration.ZERO;

  StandaloneCommand(int defaultPort) {
    this.port = defaultPort;
  }

  abstract Server listen(ServerSettings settings) throws StartupException;

  abstract Supplier<Health> startOn(KafkaSettings kafka, HostSettings host, Server server)
      throws StartupException;

  int maxJobConfigSeries() {
    return 0;
  }

  @Override
  final void start() throws Failure, StartupException, InterruptedException {
    within("--port", port, 0, Ports.LAST);
    within("--threads", threads, 1, 256);
    within("--standbys", standbys, 0, 16);
    KafkaSettings kafka = kafka();
    ServerSettings http =
        new ServerSettings(
            address,
            port,
            advertisedUrl,
            Tokens.of(token, tokenFile),
            Tokens.of(readToken, readTokenFile),
            maxJobConfigSeries());
    Logging logging = new Logging(verbose);
    logging.toStandardError();

    String name = spec().name();
    DataDirectory data = DataDirectory.open(requireNonNullElse(dataDir, Path.of(".detent", name)));
    lifetime.stopFirst(data);
    Server server = listen(http);
    lifetime.stopFirst(server);
    data.unpackRocksDb();
    Supplier<Health> health =
        startOn(
            kafka,
            new HostSettings(data.path(), server.url(), threads, standbys, clockOffset),
            server);

    logging.hearLibraries();
    Logger log = LoggerFactory.getLogger("dev.detent." + name);
    log.info(
        "Listening at {}, with the topics {} and a cache in {}", server.url(), kafka, data.path());
    lifetime.stopFirst(() -> log.info("Stopping"));
    lifetime.awaitReady(List.of(health));
    log.info("Ready");
  }

  private KafkaSettings kafka() throws Failure {
    Map<String, String> properties = kafkaFlags.clientProperties();
    String servers =
        kafkaFlags.bootstrapServers != null
            ? kafkaFlags.bootstrapServers
            : properties.get("bootstrap.servers");
    if (servers == null) {
      throw wrongUsage(
          "Say where Kafka is, with --bootstrap-servers HOST:PORT or DETENT_BOOTSTRAP_SERVERS.");
    }
    if (!kafkaFlags.prefix.matches("[A-Za-z0-9][\\w.-]{0,99}")) {
      throw wrongUsage(
          "--topic-prefix takes up to 100 letters, digits, dots, dashes and underscores.");
    }
    if (kafkaFlags.partitions != null) {
      within("--partitions", kafkaFlags.partitions, 1, 1024);
    }
    return new KafkaSettings(servers, properties, kafkaFlags.prefix, kafkaFlags.partitions);
  }
}
