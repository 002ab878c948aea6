package dev.detent.kafka;

import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one installation's topics.
 *
 * @param clientProperties TLS, SASL and the like, for every client
 * @param partitions how many to create; when absent, whatever the topics have, or the default
 */
public record KafkaSettings(
    String bootstrapServers,
    Map<String, String> clientProperties,
    String prefix,
    @Nullable Integer partitions) {
  public static final String DEFAULT_PREFIX = "detent";

  /** Shares evenly among 1, 2, 4 or 8 instances. Each more costs a marker in every transaction. */
  public static final int DEFAULT_PARTITIONS = 8;

  public Topics topics() {
    return new Topics(prefix);
  }

  /** A fresh copy of what every client starts from. */
  public Properties client() {
    Properties properties = new Properties();
    // Detent does not push client metrics, and the attempt costs a request on each connection.
    properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
    properties.putAll(clientProperties);
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return properties;
  }

  /** Leaves out the client properties, which can hold passwords. */
  @Override
  public String toString() {
    return prefix + " at " + bootstrapServers;
  }
}
