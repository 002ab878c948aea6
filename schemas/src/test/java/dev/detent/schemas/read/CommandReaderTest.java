package dev.detent.schemas.read;

import static dev.detent.schemas.read.Samples.FULL;
import static dev.detent.schemas.read.Samples.PROCESS;
import static dev.detent.schemas.read.Samples.spec;
import static dev.detent.schemas.read.Samples.tree;
import static dev.detent.schemas.read.Samples.valid;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.message.Command;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandReaderTest {
  private static Command command(String text) throws Refusal {
    return CommandReader.read(text.getBytes(UTF_8));
  }

  private static JobRequests.KeyedRun run(String metadata, String spec, String id) {
    String text =
        "{apiVersion: detent.dev/v1, kind: Job, metadata: {%s}, spec: {%s}}"
            .formatted(metadata, spec);
    assertThat(CommandReader.isManifest(text.getBytes(UTF_8))).isTrue();
    return JobRequests.toRun((JobRequest) valid(text).manifest(), id);
  }

  @Test
  void whatDetentWritesReadsBackEqual() throws Refusal {
    Instant at = Instant.parse("2027-01-01T00:00:00.5Z");
    Map<String, String> map = Map.of("a", "b");
    for (Command command :
        List.of(
            Command.Run.of("1"),
            new Command.Run(
                "2",
                "j",
                Map.of("o", tree("v: [x]").get("v")),
                map,
                map,
                at,
                Concurrency.Policy.REPLACE,
                0L,
                map,
                map,
                null),
            new Command.Run(
                "3", "j", Map.of(), Map.of(), map, null, null, null, map, map, spec(FULL).job()),
            new Command.Kill("4", null),
            new Command.Pause("5", "why"),
            new Command.Resume("6"),
            new Command.Backfill("7", at, at))) {
      assertThat(CommandReader.read(Json.bytes(command))).isEqualTo(command);
      assertThat(CommandReader.isManifest(Json.bytes(command))).isFalse();
    }
  }

  @Test
  void aPersonMayWriteYamlInAnyCaseWithNoVersion() throws Refusal {
    assertThat(command("type: PAUSE\nid: a")).isEqualTo(new Command.Pause("a", null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          {type: run} => id: is required
          {id: a, note: b} => type: is required
          {type: resum, id: a} => type: "resum" is not one of Run, Kill, Pause, Resume, Backfill; did you mean "Resume"?
          {type: pause, id: a, notes: b} => notes: unknown field; did you mean "note"?
          {version: 2, type: Snooze} => version: is 2, and this release reads up to version 1
          {type: backfill, id: a, from: "2027-01-02T00:00:00Z", to: "2027-01-01T00:00:00Z"} => to: is earlier than from
          {type: run, id: a, ttlSeconds: -1} => ttlSeconds: must be 0 or more, but is -1
          {type: run, id: a, spec: {}} => spec.taskTemplate: is required
          """)
  void aBadCommandIsRefusedWithItsFieldAndCause(String text, String message) {
    assertThatThrownBy(() -> command(text)).isInstanceOf(Refusal.class).hasMessage(message);
  }

  @Test
  void idsNotesAndValuesAreBounded() {
    String tooLong = "x".repeat(Limits.RUN_VALUES_BYTES);
    for (String text :
        List.of(
            "{type: run, id: %s}",
            "{type: pause, id: a, note: %s}", "{type: run, id: a, optionTexts: {a: %s}}")) {
      assertThatThrownBy(() -> command(text.replace("%s", tooLong)))
          .hasMessageContaining("more than the limit");
    }
  }

  @Test
  void aNamedJobAlwaysHasTheSameId() {
    JobRequests.KeyedRun run = run("name: once", "configName: report", "1");
    assertThat(run.key()).isEqualTo(new Key("default", "report"));
    assertThat(run.run().id()).isEqualTo("job/once");
    assertThat(run).isEqualTo(run("name: once", "configName: report", "2"));
  }

  @Test
  void aGeneratedNameFollowsFromTheIdAndKeysAJobOfItsOwn() {
    String spec = "job: {" + PROCESS + "}";
    JobRequests.KeyedRun run = run("generateName: try-", spec, "1");
    assertThat(run.run().id()).isEqualTo("1");
    assertThat(run.run().job()).matches("try-[a-z0-9]{5}").isEqualTo(run.key().name());
    assertThat(run).isEqualTo(run("generateName: try-", spec, "1"));
    assertThat(run.key()).isNotEqualTo(run("generateName: try-", spec, "2").key());
    assertThat(run("generateName: " + "x".repeat(100), spec, "1").key().name())
        .hasSize(Key.MAX_NAME);
  }
}
