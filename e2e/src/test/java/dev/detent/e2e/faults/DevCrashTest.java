package dev.detent.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevCrashTest {
  private final int kafkaPort = FreePort.find();

  @TempDir Path folder;

  @Test
  void aKilledDevLosesNoJobConfigOrSlotAndStartsNoProcessTwice() throws IOException {
    Path starts = Files.createFile(folder.resolve("starts"));
    String job =
        """
        "maxAttempts": 2, "taskTemplate": {"process": {"workingDir": "%s", "command":
          ["sh", "-c", "printenv DETENT_JOB DETENT_ATTEMPT | paste -s - >> starts; sleep 2"]}}"""
            .formatted(folder);
    List<Spec> specs =
        List.of(
            new Spec("default/all", 1, "Allow", "\"catchUp\": {\"policy\": \"All\"},", job),
            new Spec("default/one", 1, "Forbid", "", job),
            new Spec("default/last", 1, "Allow", "", job));

    try (Running first = startDev();
        Witness witness = new Witness("127.0.0.1:" + kafkaPort)) {
      Verifier verifier = witness.verifier;
      specs.subList(0, 2).forEach(witness::apply);
      Waits.until("some Jobs have started", () -> verifier.jobs() >= 5);
      witness.apply(specs.get(2));
      Waits.until("the last JobConfig is accepted", verifier::allAnswered);
      first.kill();

      try (Running second = startDev()) {
        Instant back = Instant.now();
        Waits.until(
            "Jobs start again", () -> verifier.jobsStartedBetween(back, Instant.MAX).size() >= 3);
        Set<String> earlier = verifier.unfinishedJobs();
        Waits.until(
            "those Jobs finish", () -> Collections.disjoint(earlier, verifier.unfinishedJobs()));
        specs.forEach(spec -> witness.delete(spec.key()));
        Waits.until(
            "all is over", () -> verifier.allAnswered() && verifier.unfinishedJobs().isEmpty());

        assertThat(verifier.auditSchedules(Instant.now())).isEmpty();
        assertThat(Files.readAllLines(starts)).hasSizeGreaterThan(5).doesNotHaveDuplicates();
        second.stop().ok();
      }
    }
  }

  private Running startDev() {
    Running dev =
        Distribution.built()
            .start(
                "dev",
                "--data-dir=" + folder.resolve("data"),
                "--port=" + FreePort.find(),
                "--kafka-port=" + kafkaPort);
    dev.awaitOutput("Detent is ready");
    return dev;
  }
}
