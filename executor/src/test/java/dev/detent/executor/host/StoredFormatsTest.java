package dev.detent.executor.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Index;
import dev.detent.executor.core.Job;
import dev.detent.executor.task.Observation;
import dev.detent.schemas.Json;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What earlier runs left in Kafka must stay readable. Add fixtures; never change one. */
class StoredFormatsTest {
  private static JsonNode fixture(String name) throws IOException {
    try (InputStream in = StoredFormatsTest.class.getResourceAsStream("/formats/" + name)) {
      return Json.MAPPER.readTree(in);
    }
  }

  /** Writing it back shows that no field was passed over as unknown. */
  private static void assertReadsWhole(JsonNode value, Class<? extends Versioned> type)
      throws IOException {
    assertThat(Json.MAPPER.readTree(Json.bytes(Versioned.read(Json.bytes(value), type))))
        .isEqualTo(value);
  }

  @Test
  void namesInKafkaAreFixed() {
    assertThat(ExecutorTopology.changelog(Loop.TOPICS)).isEqualTo("detent.executor-jobs-changelog");
    assertThat(Loop.TOPICS.executorInbox()).isEqualTo("detent.executor-inbox");
    try (Loop loop = new Loop(Map.of())) {
      loop.invoke(TestJobs.start(""));
      assertThat(loop.driver.producedTopicNames())
          .anyMatch(topic -> topic.endsWith("-jobs-changelog"));
    }
  }

  @Test
  void everyInboxRecordOfVersionOneIsRead() throws IOException {
    JsonNode records = fixture("inbox-v1.json");
    for (JsonNode record : records) {
      assertReadsWhole(record, InboxRecord.class);
    }
    assertThat(records.findValuesAsText("type"))
        .containsAll(
            Stream.of(InboxRecord.class, Observation.class)
                .flatMap(type -> Stream.of(type.getPermittedSubclasses()))
                .map(Class::getSimpleName)
                .toList());
  }

  @Test
  void aStoreOfVersionOneIsReadAndItsJobsCarryOn() throws IOException {
    Map<String, byte[]> stored = new HashMap<>();
    Map<String, Class<? extends Versioned>> types =
        Map.of("S", Invocation.class, "J", Job.class, "T", Index.class);
    for (var entry : fixture("store-v1.json").properties()) {
      assertReadsWhole(
          entry.getValue(), types.get(entry.getKey().split("\0", -1)[2].substring(0, 1)));
      stored.put(entry.getKey(), Json.bytes(entry.getValue()));
    }

    try (Loop loop = new Loop(stored)) {
      loop.pass(Duration.ofMillis(5)).commit().pass(Duration.ofSeconds(31)).commit();

      assertThat(loop.runtime.calls)
          .containsExactlyInAnyOrder(
              "release report-1798761600-0-1",
              "start report-1798761600-0-2",
              "follow report-1798761600-1-1",
              "stop report-1798761601-2",
              "remove report-1798761602-1");
    }
  }
}
