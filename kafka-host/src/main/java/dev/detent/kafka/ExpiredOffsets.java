package dev.detent.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/**
 * A broker forgets the offsets of a group that has been empty for a week, by default. A service
 * would then read its inputs from the start, and run old Jobs again.
 */
final class ExpiredOffsets {
  // State that is newer may belong to a first transaction that has yet to commit its offsets.
  private static final Duration SETTLED = Duration.ofMinutes(10);

  private ExpiredOffsets() {}

  /** Refuses a group that has state, but has forgotten how far it had read. */
  static void check(Admin admin, String group, List<String> changelogs, int partitions)
      throws ExecutionException, InterruptedException, StartupException {
    if (changelogs.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetSpec> newest = new HashMap<>();
    changelogs.forEach(
        topic ->
            IntStream.range(0, partitions)
                .forEach(p -> newest.put(new TopicPartition(topic, p), OffsetSpec.maxTimestamp())));
    if (!admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().isEmpty()) {
      return;
    }
    long lastWrite =
        admin.listOffsets(newest).all().get().values().stream()
            .mapToLong(ListOffsetsResultInfo::timestamp)
            .max()
            .orElse(-1);
    if (lastWrite >= 0 && System.currentTimeMillis() - lastWrite > SETTLED.toMillis()) {
      throw new StartupException(
          ("Kafka has forgotten the offsets of the group %s, so starting would repeat old"
                  + " work: reset them to %s, when it last wrote its state, with"
                  + " kafka-consumer-groups.sh --reset-offsets --to-datetime.")
              .formatted(group, Instant.ofEpochMilli(lastWrite)));
    }
  }
}
