package dev.detent.scheduler;

import static dev.detent.scheduler.Rig.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.schemas.Json;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a release has stored must open in every later one. Never change a fixture: a new format gets
 * a new version and a new file beside it.
 */
class StoredFormatsTest {
  private static final String KEY = "default/a";

  @TempDir Path dir;

  /** Each line is a store, a key and a value; values are JSON or hex. */
  private static Map<String, byte[]> fixture() throws IOException {
    Map<String, byte[]> values = new TreeMap<>();
    try (InputStream in =
        StoredFormatsTest.class.getResourceAsStream("/formats/v1/scheduler.tsv")) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] parts = line.split("\t", 2);
        values.put(
            parts[0],
            parts[1].startsWith("{")
                ? parts[1].getBytes(UTF_8)
                : HexFormat.of().parseHex(parts[1]));
      }
    }
    return values;
  }

  private Rig restored(Map<String, byte[]> values) {
    return new Rig(dir, values);
  }

  @Test
  void versionOneOpensWholeAndGoesOn() throws IOException {
    try (Rig rig = restored(fixture())) {
      JobConfigSummary summary = rig.view().summary(KEY).orElseThrow();
      assertThat(summary.paused().note()).isEqualTo("moving the database");
      assertThat(summary.recent())
          .extracting(History.Result::result)
          .containsExactly(JobPhase.FAILED);
      assertThat(rig.view().jobs(KEY))
          .extracting(JobRecord::name, JobRecord::phase)
          .containsExactly(
              tuple("a-1799056860", JobPhase.FAILED),
              tuple("a-1799056920", JobPhase.STOPPING),
              tuple("later", JobPhase.QUEUED));
      assertThat(rig.view().job(KEY, "a-1799056860").orElseThrow().tasks().get(0).output())
          .isEqualTo("disk full\n");
      assertThat(rig.view().events(KEY))
          .extracting(event -> event.getClass().getSimpleName())
          .containsExactly(
              "Accepted",
              "Started",
              "TaskEnded",
              "Finished",
              "Started",
              "Skipped",
              "Queued",
              "CommandAccepted",
              "Killing",
              "CommandAccepted",
              "Paused");

      rig.command(KEY, "{type: run, id: r, job: later}");
      assertThat(rig.events(Event.CommandAccepted.class))
          .extracting(Event.CommandAccepted::repeated)
          .containsExactly(true);

      JobRecord stopping = rig.view().jobs(KEY).get(1);
      rig.send(TOPICS.jobStatus(), KEY, fixture().get("topic job-status"));
      assertThat(rig.events(Event.Finished.class))
          .extracting(Event.Finished::uid)
          .containsExactly(stopping.uid());
      rig.advance(Duration.ofDays(1));
      assertThat(rig.starts())
          .extracting(Invocation.Start::job, Invocation.Start::options)
          .containsExactly(tuple("later", Map.of("region", "us")));

      rig.command(KEY, "{type: resume, id: again}");
      assertThat(rig.events(Event.Skipped.class))
          .extracting(Event.Skipped::first)
          .containsExactly(Instant.parse("2027-01-04T10:04:00Z"));
    }
  }

  @Test
  void versionOneOfEveryTopicIsRead() throws Exception {
    Map<String, byte[]> values = fixture();
    Map<String, Class<? extends Versioned>> types =
        Map.of(
            "topic events",
            Event.class,
            "topic invocations",
            Invocation.class,
            "topic job-status",
            JobStatus.class,
            "topic commands",
            Command.class);
    int read = 0;
    for (var entry : values.entrySet()) {
      for (var type : types.entrySet()) {
        if (entry.getKey().startsWith(type.getKey())) {
          // Written again, it says all that it said: no field was passed over.
          assertThat(
                  Json.MAPPER.readTree(
                      Json.bytes(Versioned.read(entry.getValue(), type.getValue()))))
              .isEqualTo(Json.MAPPER.readTree(entry.getValue()));
          read++;
        }
      }
    }
    assertThat(read).isEqualTo(12 + 3 + 1 + 5);

    try (Rig rig = new Rig(dir)) {
      rig.send(TOPICS.schedulerInbox(), KEY, values.get("topic scheduler-inbox"));
      rig.send(TOPICS.jobConfigs(), KEY, values.get("topic jobconfigs"));
      assertThat(rig.events(Event.Accepted.class))
          .extracting(Event.Accepted::change)
          .containsExactly(Event.Change.CREATED, Event.Change.UNCHANGED);
    }
  }

  @Test
  void aStateFromALaterReleaseStopsTheTask() throws IOException {
    Map<String, byte[]> laterState = fixture();
    laterState.get("machines " + KEY)[0] = 4;
    assertThatThrownBy(() -> restored(laterState).close())
        .hasRootCauseInstanceOf(NewerFormatException.class);
  }

  @Test
  void aManifestFromALaterReleaseIsNotOverwritten() throws IOException {
    Map<String, byte[]> later = fixture();
    later.put("manifests " + KEY, "{\"version\": 2}".getBytes(UTF_8));
    assertThatThrownBy(
            () -> {
              try (Rig rig = restored(later)) {
                rig.apply(KEY, Rig.manifest("a", ""));
              }
            })
        .hasRootCauseInstanceOf(NewerFormatException.class);
  }

  @Test
  void theNamesOfStoresAndInternalTopicsAreFixed() {
    TopologyDescription topology =
        SchedulerTopology.build(Wiring.of(TOPICS, Duration.ZERO, new SimpleMeterRegistry()))
            .describe();
    TopologyDescription.Subtopology first = topology.subtopologies().iterator().next();

    assertThat(TOPICS.schedulerGroup()).isEqualTo("detent.scheduler");
    assertThat(first.id()).isZero();
    assertThat(first.toString()).contains("detent.scheduler-inbox", "detent.job-status");
    assertThat(first.nodes())
        .filteredOn(TopologyDescription.Processor.class::isInstance)
        .flatMap(node -> List.copyOf(((TopologyDescription.Processor) node).stores()))
        .containsExactlyInAnyOrder("machines", "manifests", "records");
  }
}
