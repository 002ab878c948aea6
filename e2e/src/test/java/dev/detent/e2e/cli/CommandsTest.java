package dev.detent.e2e.cli;

import static dev.detent.e2e.cli.SharedDev.jobConfig;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedDev.class)
class CommandsTest {
  private static Dev dev;
  private static Distribution detent;

  @BeforeAll
  static void connect(Dev shared) {
    dev = shared;
    detent = shared.client();
  }

  @Test
  void applySaysWhatBecameOfEachManifestAndKeepsTheLastGoodVersion() {
    String first = jobConfig("kept", "0 9 1 1 *", "true");
    assertThat(detent.pipe(first, "apply", "-f", "-").ok())
        .startsWith("jobconfig default/kept created; next slot");

    Distribution.Result mixed =
        detent.pipe(
            jobConfig("kept", "0 25 * * *", "true")
                + "---\n"
                + jobConfig("beside", "@yearly", "true"),
            "apply",
            "-f",
            "-");

    assertThat(mixed.exitCode()).isEqualTo(1);
    assertThat(mixed.out()).startsWith("jobconfig default/beside created").hasLineCount(1);
    assertThat(mixed.err())
        .containsOnlyOnce("<stdin>:5: error: spec.schedule.expression: hour 25 is outside 0-23");
    dev.process().awaitOutput("default/kept +Rejected +spec.schedule.expression: hour 25");
    assertThat(detent.pipe(first.replace("0 9", "0 10"), "apply", "-f", "-", "--dry-run").ok())
        .contains(
            "configured (dry run)", "spec.schedule.expression: \"0 9 1 1 *\" -> \"0 10 1 1 *\"");
    assertThat(
            detent
                .pipe(detent.run("get", "jc", "kept", "-o", "yaml").ok(), "apply", "-f", "-")
                .ok())
        .contains("kept unchanged")
        .contains("T09:00:00Z");
  }

  @Test
  void getPagesThroughANamespaceAndDeleteEmptiesIt() {
    String three =
        Stream.of("a", "b", "c")
            .map(name -> jobConfig(name, "@yearly", "true"))
            .collect(Collectors.joining("---\n"));
    detent.pipe(three, "apply", "-n", "paged", "-f", "-").ok();

    assertThat(
            detent
                .run("-n", "paged", "get", "jobconfigs", "--chunk-size", "2", "-o", "name")
                .ok()
                .lines())
        .containsExactly("jobconfig/a", "jobconfig/b", "jobconfig/c");
    assertThat(detent.run("get", "jobconfig", "-A", "-l", "test=b", "-o", "wide").ok())
        .containsPattern("^NAMESPACE +NAME .*NEXT SLOT.*LAST RESULT.*\npaged +b +@yearly .*test=b")
        .hasLineCount(2);

    Distribution.Result deleted = detent.run("delete", "jobconfig", "-n", "paged", "nothing", "a");
    assertThat(deleted)
        .isEqualTo(
            new Distribution.Result(
                1, "jobconfig paged/a deleted\n", "error: there is no JobConfig paged/nothing\n"));
    assertThat(detent.pipe(three, "delete", "-n", "paged", "-f", "-", "--ignore-not-found").ok())
        .hasLineCount(2);
    assertThat(detent.run("get", "jc", "-n", "paged", "-o", "json").json().path("items").isEmpty())
        .isTrue();
  }

  @Test
  void describeAndLogsSayWhyAJobFailed() {
    detent
        .pipe(
            jobConfig("broken", "triggered", "printf \"disk\\033[2J full\\n\"; exit 3"),
            "apply",
            "-f",
            "-")
        .ok();

    Distribution.Result run = detent.run("run", "broken", "--wait");

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("exit code 3");
    String job =
        detent.run("get", "jobs", "broken", "-o", "json").json().at("/items/0/name").asText();
    assertThat(detent.run("describe", "jobconfig", "broken").ok())
        .containsPattern("Last failure:\n.*\n.*exit code 3.*\n +\\| disk.* full")
        .doesNotContain("\u001b");
    assertThat(detent.run("describe", job).ok())
        .containsPattern("Phase: +Failed")
        .contains("exit code 3", "Events:")
        .doesNotContain("\u001b");
    assertThat(detent.run("logs", job).ok()).isEqualTo(run.out()).isEqualTo("disk\u001b[2J full\n");
  }

  @Test
  void describeSaysWhyASlotDidNotRun() {
    detent.pipe(jobConfig("held", "* * * * * * *", "true"), "apply", "-f", "-").ok();
    assertThat(detent.run("pause", "held", "--note", "moving \u001b[2Jhouse").ok())
        .isEqualTo("jobconfig default/held paused\n");
    Instant slot = Instant.now().plusSeconds(1).truncatedTo(ChronoUnit.SECONDS);
    assertThat(detent.run("describe", "held").ok())
        .containsPattern("Paused: +moving")
        .doesNotContain("\u001b");
    await().until(() -> Instant.now().isAfter(slot));
    assertThat(detent.run("resume", "held").ok())
        .startsWith("jobconfig default/held resumed; next slot");

    assertThat(detent.run("describe", "held", "--slot", slot.toString()).ok())
        .containsPattern("Skipped .*\\(Paused\\).*moving")
        .hasLineCount(1);
    detent.run("delete", "jobconfig/held").ok();
  }

  @Test
  void aRunningJobIsWatchedFollowedAndKilled() {
    detent.pipe(jobConfig("slow", "triggered", "echo begun; sleep 100"), "apply", "-f", "-").ok();
    try (Running events = detent.start("events", "-l", "test=slow", "-w", "-o", "json");
        Running jobs = detent.start("get", "jobs", "slow", "-w");
        Running run = detent.start("run", "slow", "--wait")) {
      run.awaitOutput("begun");
      jobs.awaitOutput("slow-\\S+ +Running");
      try (Running logs = detent.start("logs", "slow", "-f")) {
        logs.awaitOutput("begun");

        assertThat(detent.run("kill", "slow").ok()).startsWith("killing slow-");

        assertThat(logs.awaitExit().ok()).startsWith("begun\n");
      }
      assertThat(run.awaitExit().exitCode()).isEqualTo(1);
      assertThat(run.out()).containsOnlyOnce("begun");
      jobs.awaitOutput("slow-\\S+ +Killed");
      events.awaitOutput("\"result\":\"Killed\"");
      assertThat(events.out()).containsOnlyOnce("\"type\":\"Started\"");
      assertThat(events.out().lines()).allMatch(line -> line.contains("default/slow"));
    }
  }

  @Test
  void runWaitsForAJobThatIsForgottenAsSoonAsItEnds() {
    detent
        .pipe(
            jobConfig("brief", "triggered", "echo here") + "  history: {successful: 0}\n",
            "apply",
            "-f",
            "-")
        .ok();

    assertThat(detent.run("run", "brief", "--wait").ok()).isEqualTo("here\n");
    assertThat(detent.run("run", "brief", "--at", "2999-01-01").ok()).endsWith(" queued\n");
  }

  @Test
  void backfillReadsDatesInTheSchedulesZone() {
    detent
        .pipe(
            jobConfig("past", "30 0 * * *", "true")
                .replace("{expression", "{timeZone: Asia/Tokyo, expression"),
            "apply",
            "-f",
            "-")
        .ok();

    assertThat(detent.run("backfill", "past", "--from", "2024-01-10", "--to", "2024-01-12").ok())
        .contains("3 slots, from 2024-01-09T15:30:00Z to 2024-01-11T15:30:00Z")
        .hasLineCount(4);
    dev.process().awaitOutput("(?s)(default/past +Succeeded.*){3}");
    assertThat(detent.run("events", "past", "--since", "1h").ok())
        .contains("to backfill slot 2024-01-10T15:30:00Z");
  }

  @Test
  void aRefusedCommandNamesTheCause() {
    assertThat(detent.run("run", "options", "--option", "region=mars"))
        .satisfies(
            result -> assertThat(result.err()).contains("region", "\"mars\" is not one of eu, us"))
        .returns(1, Distribution.Result::exitCode);
  }
}
