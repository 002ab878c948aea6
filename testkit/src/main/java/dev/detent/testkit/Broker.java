package dev.detent.testkit;

import java.util.UUID;

/** The broker that {@link KafkaExtension} hands to a test. All tests in the JVM share it. */
public record Broker(String bootstrapServers) {
  /** A topic prefix that no other test uses, such as {@code t1f0c93ab}, with no closing dot. */
  public String freshPrefix() {
    return "t" + UUID.randomUUID().toString().substring(0, 8);
  }

  /** Starts reading a topic from its beginning. The topic need not exist yet. */
  public TopicReader read(String topic) {
    return new TopicReader(bootstrapServers, topic);
  }
}
