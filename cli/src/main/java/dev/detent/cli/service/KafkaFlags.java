package dev.detent.cli.service;

import dev.detent.cli.terminal.Failure;
import dev.detent.kafka.KafkaSettings;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Which Kafka a service uses. */
final class KafkaFlags {
  @CommandLine.Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Kafka's brokers, separated by commas.")
  @Nullable String bootstrapServers;

  @CommandLine.Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for every Kafka client, such as those of TLS and SASL.")
  @Nullable Path configFile;

  @CommandLine.Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description =
          "Begins the name of every topic and group. Default: "
              + KafkaSettings.DEFAULT_PREFIX
              + ".")
  String prefix = KafkaSettings.DEFAULT_PREFIX;

  @CommandLine.Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "How many the topics are created with; fixed from then on. Default: "
              + KafkaSettings.DEFAULT_PARTITIONS
              + ".")
  @Nullable Integer partitions;

  Map<String, String> clientProperties() throws Failure {
    if (configFile == null) {
      return Map.of();
    }
    Properties properties = new Properties();
    try (Reader in = Files.newBufferedReader(configFile)) {
      properties.load(in);
    } catch (CharacterCodingException e) {
      throw new Failure("Cannot read --kafka-config " + configFile + ": it is not UTF-8 text.");
    } catch (IOException | IllegalArgumentException e) {
      throw new Failure("Cannot read --kafka-config " + configFile, e);
    }
    return properties.stringPropertyNames().stream()
        .collect(
            Collectors.toMap(
                name -> name.replace("\uFEFF", ""),
                properties::getProperty,
                (first, second) -> second));
  }
}
