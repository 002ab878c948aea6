package dev.detent.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.utils.Utils;

/** The names of one installation's topics and groups. */
public record Topics(String prefix) {
  public String jobConfigs() {
    return prefix + ".jobconfigs";
  }

  public String commands() {
    return prefix + ".commands";
  }

  public String invocations() {
    return prefix + ".invocations";
  }

  public String jobStatus() {
    return prefix + ".job-status";
  }

  public String events() {
    return prefix + ".events";
  }

  /** Internal: the two input topics, re-partitioned by key. */
  public String schedulerInbox() {
    return schedulerGroup() + "-inbox";
  }

  /** Internal: the executor's committed intents, and what its runtimes observe. */
  public String executorInbox() {
    return executorGroup() + "-inbox";
  }

  /** The Streams application id, which also begins its changelogs and transactional ids. */
  public String schedulerGroup() {
    return prefix + ".scheduler";
  }

  public String executorGroup() {
    return prefix + ".executor";
  }

  /** Where a key lives on every partitioned topic: the Java producer's own choice. */
  public static int partitionOf(String key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
  }
}
