package dev.detent.scheduler;

import static dev.detent.scheduler.Rig.TOPICS;
import static dev.detent.scheduler.Rig.scheduled;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.testkit.JsonSchemas;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchedulerTopologyTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final String A = "default/a";

  private Rig rig;

  @BeforeEach
  void start(@TempDir Path dir) {
    rig = new Rig(dir);
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  private List<String> rejections() {
    return rig.events(Event.Rejected.class).stream()
        .map(event -> event.problems().get(0).toString())
        .toList();
  }

  @Test
  void measuresTheLatenessOfAQueuedSlotApartFromTheRest() {
    rig.apply(
        A,
        Rig.manifest("a", "schedule: {expression: '* * * * *'}\n  concurrency: {policy: Enqueue}"));
    rig.advance(MINUTE);
    rig.advance(MINUTE);
    rig.advance(Duration.ofSeconds(20));
    rig.report(A, rig.lastStart(), JobPhase.SUCCEEDED);

    var prompt = rig.meters.get("detent.slot.lateness").tag("queued", "false").timer();
    var queued = rig.meters.get("detent.slot.lateness").tag("queued", "true").timer();
    assertThat(List.of(prompt.count(), queued.count())).containsExactly(1L, 1L);
    assertThat(queued.totalTime(TimeUnit.SECONDS) - prompt.totalTime(TimeUnit.SECONDS))
        .isEqualTo(20);
  }

  private static TaskStatus failedTask(Invocation.Start job) {
    return new TaskStatus(
        job.job() + "-1",
        0,
        1,
        TaskStatus.Phase.FAILED,
        job.slot(),
        job.slot(),
        job.slot(),
        3,
        "Error",
        null,
        "disk full\n");
  }

  @Test
  void aRecordStartsEditsAndDeletesAJobConfig() {
    rig.apply(A, scheduled("a", "* * * * *"));
    rig.advance(Duration.ofMillis(29_999));
    assertThat(rig.starts()).isEmpty();
    rig.advance(Duration.ofMillis(1));
    assertThat(rig.starts())
        .extracting(Invocation.Start::slot)
        .containsExactly(Rig.START.plusSeconds(30));

    rig.apply(A, scheduled("a", "5 * * * *"));
    IntStream.range(0, 5).forEach(i -> rig.advance(MINUTE));
    assertThat(rig.starts()).hasSize(2);
    rig.report(A, rig.lastStart(), JobPhase.FAILED, failedTask(rig.lastStart()));
    rig.command(A, "{type: pause, id: p}");

    rig.apply(A, null);
    rig.advance(Duration.ofDays(1));
    assertThat(rig.starts()).hasSize(2);
    assertThat(rig.stored()).isEmpty();
    assertThat(rig.meters.get("detent.jobs.active").gauge().value()).isZero();
  }

  @Test
  void theQuickWriterOfStartsAgreesWithJackson() throws IOException {
    rig.apply(A, scheduled("a", "* * * * *"));
    rig.advance(MINUTE);
    List<byte[]> events = rig.written(TOPICS.events());

    assertThat(Json.MAPPER.readTree(rig.written(TOPICS.invocations()).get(0)))
        .isEqualTo(Json.MAPPER.readTree(Json.bytes(rig.lastStart())));
    assertThat(Json.MAPPER.readTree(events.get(events.size() - 1)))
        .isEqualTo(Json.MAPPER.readTree(Json.bytes(rig.events(Event.Started.class).get(0))));
    assertThat(rig.lastStart().spec()).isEqualTo(rig.view().manifest(A).orElseThrow().spec().job());
  }

  @Test
  void withNoMemoryToSpareAStartIsMadeFromTheStore() {
    rig.wiring.startBudget().set(0);
    rig.apply(A, scheduled("a", "* * * * *"));
    rig.advance(MINUTE);

    assertThat(rig.lastStart().spec()).isEqualTo(rig.view().manifest(A).orElseThrow().spec().job());
    assertThat(rig.wiring.startBudget()).hasValue(0);
  }

  @Test
  void eachBadRecordIsRejectedAndTheLastGoodVersionFires() {
    rig.apply(A, scheduled("a", "* * * * *"));
    rig.apply(A, scheduled("a", "0 25 * * *"));
    rig.apply(A, scheduled("b", "* * * * *"));
    rig.apply("a", scheduled("a", "* * * * *"));
    rig.apply(null, "x");
    rig.apply(A, "#".repeat(Limits.RECORD_BYTES + 1024));
    rig.send(TOPICS.commands(), A, null);
    rig.command(A, scheduled("a", "* * * * *"));
    rig.send(TOPICS.jobStatus(), A, "{}".getBytes(UTF_8));
    rig.send(TOPICS.schedulerInbox(), A, "poison".getBytes(UTF_8));
    assertThat(rejections())
        .containsExactly(
            "spec.schedule.expression: hour 25 is outside 0-23",
            "metadata.name: the manifest is for default/b, but the record's key is default/a",
            "key: \"a\" is not a key; write namespace/name in lower case, as in default/report",
            "key: the record has no key; write namespace/name in lower case, as in default/report",
            "the record has 901 KiB, and the limit is 900 KiB",
            "a command needs a value",
            "kind: a JobConfig belongs on the jobconfigs topic, not among the commands",
            "a record of detent.job-status is unreadable: version: is required",
            "a record of detent.scheduler-inbox is unreadable: Detent did not write it");

    rig.advance(MINUTE);
    assertThat(rig.starts()).hasSize(1);
  }

  @Test
  void noBytesOnAnyTopicStopTheTask() {
    Random random = new Random(7);
    List<String> topics =
        List.of(
            TOPICS.jobConfigs(), TOPICS.commands(), TOPICS.jobStatus(), TOPICS.schedulerInbox());
    for (int i = 0; i < 400; i++) {
      byte[] junk = new byte[random.nextInt(40)];
      random.nextBytes(junk);
      rig.send(topics.get(i % topics.size()), A, junk);
    }

    assertThat(rejections()).hasSize(400);
  }

  @Test
  void aStatusFromALaterReleaseStopsTheTask() {
    assertThatThrownBy(() -> rig.send(TOPICS.jobStatus(), A, "{\"version\": 2}".getBytes(UTF_8)))
        .hasRootCauseInstanceOf(NewerFormatException.class);
  }

  @Test
  void aJobManifestFindsItsJobConfigFromEitherTopicAndRunsOnce() {
    rig.apply(A, Rig.manifest("a", ""));
    String job =
        "{\"apiVersion\": \"detent.dev/v1\", \"kind\": \"Job\", \"metadata\": {%s}, \"spec\": {\"configName\": \"a\"}}";
    rig.apply("default/once", job.formatted("\"name\": \"once\""));
    rig.command(A, job.formatted("\"name\": \"once\""));
    rig.command(A, job.formatted("\"generateName\": \"again-\""));
    rig.command(A, job.formatted("\"generateName\": \"again-\""));

    assertThat(rig.starts())
        .extracting(Invocation.Start::job)
        .hasSize(3)
        .doesNotHaveDuplicates()
        .startsWith("once");
    assertThat(rig.view().ownersOf(new Key("default", "once"))).containsExactly(A);
  }

  @Test
  void aBurstIsFiredInBoundedSlices() {
    for (int i = 0; i < 2500; i++) {
      rig.apply("default/j" + i, scheduled("j" + i, "* * * * *"));
    }
    rig.advance(Duration.ofSeconds(30));
    assertThat(rig.written(TOPICS.invocations())).hasSize(2000);
    assertThat(rig.meters.get("detent.timers.backlog").gauge().value()).isEqualTo(500);

    rig.advance(Duration.ofMillis(1));
    assertThat(rig.starts())
        .extracting(Invocation.Start::job)
        .hasSize(2500)
        .doesNotHaveDuplicates();
  }

  @Test
  void theEvidenceOfAFailureOutlivesItsPodAndManySuccesses() {
    rig.apply(A, Rig.manifest("a", "schedule: {expression: '* * * * *'}\n  history: {failed: 0}"));
    rig.advance(MINUTE);
    Invocation.Start failed = rig.lastStart();
    rig.report(A, failed, JobPhase.FAILED, failedTask(failed));
    int[] sizes = new int[2];
    for (int i = 0; i < 240; i++) {
      rig.advance(MINUTE);
      rig.report(A, rig.lastStart(), JobPhase.SUCCEEDED);
      if (i % 120 == 119) {
        sizes[i / 120] = rig.stored().size();
      }
    }

    assertThat(rig.view().jobs(A)).hasSize(3);
    assertThat(rig.view().job(A, failed.job()).orElseThrow().tasks())
        .containsExactly(failedTask(failed));
    assertThat(sizes[1]).isEqualTo(sizes[0]);
  }

  @Test
  void theJournalTellsStartsAndFoldsARunOfSkips() {
    rig.apply(
        A,
        Rig.manifest("a", "schedule: {expression: '* * * * *'}\n  concurrency: {policy: Forbid}"));
    IntStream.range(0, 4).forEach(i -> rig.advance(MINUTE));
    rig.report(A, rig.lastStart(), JobPhase.SUCCEEDED);
    rig.advance(MINUTE);

    List<Event> journal = rig.view().events(A);
    assertThat(journal)
        .extracting(event -> event.getClass().getSimpleName())
        .containsExactly("Accepted", "Started", "Skipped", "Finished", "Started");
    assertThat(((Event.Skipped) journal.get(2)).count()).isEqualTo(3);
    assertThat(journal).containsAll(rig.events(Event.Started.class));
  }

  @Test
  void keysAreListedInOrderWithinANamespace() {
    for (String key : List.of("b/x", "a-b/x", "a/y", "a/x", "a0/x")) {
      rig.apply(key, Rig.manifest(key.substring(key.indexOf('/') + 1), ""));
    }

    assertThat(rig.view().keys("a", "")).toIterable().containsExactly("a/x", "a/y");
    assertThat(rig.view().keys("a", "b")).toIterable().isEmpty();
    assertThat(rig.view().keys(null, "a/y")).toIterable().containsExactly("a/y", "a0/x", "b/x");
    assertThat(rig.view().labels("a/x")).contains(Map.of("team", "data"));
  }

  @Test
  void whatIsWrittenMatchesTheSchemas() throws IOException {
    rig.apply(
        A,
        Rig.manifest("a", "schedule: {expression: '* * * * *'}\n  concurrency: {policy: Replace}"));
    IntStream.range(0, 3).forEach(i -> rig.advance(MINUTE));
    rig.report(A, rig.lastStart(), JobPhase.KILLED, failedTask(rig.lastStart()));
    Stream.of("pause", "resume", "run", "unknown")
        .forEach(type -> rig.command(A, "{type: %s, id: %s}".formatted(type, type)));
    rig.apply(A, null);

    assertThat(rig.events(Event.class).stream().map(Object::getClass).distinct())
        .hasSize(Event.class.getAnnotation(JsonSubTypes.class).value().length);
    for (var topic :
        Map.of(TOPICS.events(), "event", TOPICS.invocations(), "invocation").entrySet()) {
      JsonSchemas schema =
          JsonSchemas.resource("dev/detent/schemas/" + topic.getValue() + ".schema.json");
      for (byte[] value : rig.written(topic.getKey())) {
        schema.assertValid(Json.MAPPER.readTree(value));
      }
    }
  }
}
