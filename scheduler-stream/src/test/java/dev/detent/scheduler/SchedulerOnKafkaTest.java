package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import dev.detent.testkit.TopicReader;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(KafkaExtension.class)
class SchedulerOnKafkaTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @TempDir Path dir;

  private Scheduler start(KafkaSettings kafka, String name, int port) throws StartupException {
    Scheduler scheduler =
        Scheduler.start(
            kafka,
            new HostSettings(dir.resolve(name), URI.create("http://127.0.0.1:" + port)),
            new SimpleMeterRegistry());
    await().atMost(PATIENCE).until(() -> scheduler.health().ready());
    return scheduler;
  }

  private static Submission everySecond(String name) {
    String text =
        Rig.manifest(name, "schedule: {expression: '* * * * * * *', catchUp: {policy: All}}");
    return new Submission.Apply(
        (JobConfig)
            ((Reading.Valid) ManifestReader.readRecord(text.getBytes(UTF_8), "default"))
                .manifest());
  }

  private static List<Long> slots(TopicReader invocations, String name) {
    return invocations.values("default/" + name).stream()
        .map(start -> Instant.parse(start.path("slot").asText()).getEpochSecond())
        .toList();
  }

  @Test
  void firingPassesToAnInstanceWithAnEmptyDiskWithNoSlotLostOrDoubled(Broker broker)
      throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 2);
    List<String> names = List.of("a", "b", "c", "d");
    try (TopicReader invocations = broker.read(kafka.topics().invocations())) {
      try (Scheduler first = start(kafka, "first", 1)) {
        assertThat(
                first
                    .submissions()
                    .submit(
                        names.stream().map(SchedulerOnKafkaTest::everySecond).toList(), PATIENCE))
            .allMatch(answer -> answer.orElseThrow() instanceof Event.Accepted)
            .hasSize(4);
        await().atMost(PATIENCE).until(() -> slots(invocations, "d").size() >= 2);
      }
      try (Scheduler second = start(kafka, "second", 2)) {
        long now = Instant.now().getEpochSecond();
        await()
            .atMost(PATIENCE)
            .until(
                () -> names.stream().allMatch(name -> slots(invocations, name).contains(now + 1)));
        assertThat(second.ownerOf(0)).contains(URI.create("http://127.0.0.1:2"));
        assertThat(
                second
                    .local(second.partitionOf("default/a"))
                    .orElseThrow()
                    .summary("default/a")
                    .orElseThrow()
                    .active())
            .isGreaterThan(2);
      }
      for (String name : names) {
        List<Long> slots = slots(invocations, name);
        assertThat(slots)
            .isEqualTo(Stream.iterate(slots.get(0), slot -> slot + 1).limit(slots.size()).toList());
      }
    }
  }

  @Test
  void aStartIsWrittenAheadOfItsSlotAndNeverSeenBeforeIt(Broker broker) throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 2);
    Properties properties = kafka.client();
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    try (Scheduler scheduler = start(kafka, "only", 1);
        var consumer =
            new KafkaConsumer<>(
                properties, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          List.of(
              new TopicPartition(kafka.topics().invocations(), 0),
              new TopicPartition(kafka.topics().invocations(), 1)));
      scheduler
          .submissions()
          .submit(IntStream.range(0, 200).mapToObj(i -> everySecond("j" + i)).toList(), PATIENCE);
      Set<Instant> writtenAhead = new HashSet<>();

      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .atMost(PATIENCE)
          .until(
              () -> {
                var records = consumer.poll(Duration.ofSeconds(1));
                Instant seen = Instant.now();
                for (var record : records) {
                  Instant slot =
                      ((Invocation.Start) Versioned.read(record.value(), Invocation.class)).slot();
                  assertThat(seen).isAfterOrEqualTo(slot);
                  if (record.timestamp() < slot.toEpochMilli()) {
                    writtenAhead.add(slot);
                  }
                }
                return writtenAhead.size() >= 4;
              });
    }
  }

  @Test
  void anInvalidManifestIsAnsweredButStaysOffTheCompactedTopic(Broker broker) throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 1);
    List<Problem> problems = List.of(new Problem("spec.job", "is required", 4));
    try (Scheduler scheduler = start(kafka, "only", 1);
        TopicReader jobConfigs = broker.read(kafka.topics().jobConfigs())) {
      var answers =
          scheduler
              .submissions()
              .submit(
                  List.of(
                      new Submission.Invalid(new Key("default", "a"), problems), everySecond("b")),
                  PATIENCE);

      assertThat(((Event.Rejected) answers.get(0).orElseThrow()).problems()).isEqualTo(problems);
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(jobConfigs.records())
                      .extracting(TopicReader.Entry::key)
                      .containsExactly("default/b"));
      assertThatThrownBy(() -> start(kafka, "only", 2))
          .isInstanceOf(StartupException.class)
          .hasMessageContaining("is in use");
    }
  }
}
