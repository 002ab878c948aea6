package dev.detent.cli.service;

import dev.detent.api.Server;
import dev.detent.api.ServerSettings;
import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import java.util.function.Supplier;
import picocli.CommandLine;

/** {@code detent scheduler}. */
@CommandLine.Command(
    name = "scheduler",
    description = {
      "Run a scheduler, with the API and the web page.",
      "It decides whether and when each Job starts. Several share the work.",
      ServiceCommand.VARIABLES
    },
    footer = {
      "  detent scheduler --bootstrap-servers localhost:9092",
      "  detent scheduler --bootstrap-servers kafka:9093 --kafka-config client.properties \\",
      "    --host 0.0.0.0 --token-file token"
    })
public final class SchedulerCommand extends StandaloneCommand {
  @CommandLine.Option(
      names = "--max-jobconfig-series",
      paramLabel = "N",
      description =
          "How many JobConfigs here get metrics of their own. Default: "
              + ServerSettings.DEFAULT_MAX_JOBCONFIG_SERIES
              + ".")
  int maxSeries = ServerSettings.DEFAULT_MAX_JOBCONFIG_SERIES;

  public SchedulerCommand() {
    super(8080);
  }

  @Override
  int maxJobConfigSeries() {
    return within("--max-jobconfig-series", maxSeries, 0, Integer.MAX_VALUE);
  }

  @Override
  Server listen(ServerSettings settings) throws StartupException {
    return Server.forScheduler(settings);
  }

  @Override
  Supplier<Health> startOn(KafkaSettings kafka, HostSettings host, Server server)
      throws StartupException {
    return startScheduler(kafka, host, server)::health;
  }
}
