package dev.detent.e2e.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedDev.class)
class ExamplesTest {
  @BeforeAll
  static void needsTheDistribution() {
    Distribution.built();
  }

  @Test
  void everyExampleIsValidAndDrawsNoWarning() throws IOException {
    Distribution.Result result = Distribution.built().run("validate", "-f", "examples");

    try (Stream<Path> examples = Files.list(Distribution.ROOT.resolve("examples"))) {
      assertThat(result.ok()).hasLineCount((int) examples.count());
    }
    assertThat(result.err()).isEmpty();
  }

  @Test
  void devPrintsEachJobOfHelloWithItsOutput(Dev dev) {
    dev.process().awaitOutput("default/hello +Succeeded");

    assertThat(dev.process().out())
        .containsPattern(
            "Started +hello-(\\d+) for slot (\\S+)\n(?s:.*)    \\| Hello from hello-\\1, for the slot \\2\n");
    assertThat(dev.process().err()).isEmpty();
  }

  @Test
  void retriesSucceedsOnItsThirdAttempt(Dev dev) {
    // Under Forbid, a scheduled Job would be in the way once an hour.
    String unscheduled =
        dev.client()
            .run("convert", "-f", "examples/retries.yaml")
            .ok()
            .replace("namespace: default", "namespace: own")
            .replace("H * * * *", "triggered");
    dev.client().pipe(unscheduled, "apply", "-f", "-").ok();

    assertThat(dev.client().run("run", "own/retries", "--wait").ok())
        .isEqualTo("attempt 1\nattempt 2\nattempt 3\n");
  }

  @Test
  void optionsArriveAsTyped(Dev dev) {
    assertThat(
            dev.client()
                .run(
                    "run",
                    "options",
                    "--option",
                    "region=us",
                    "--option",
                    "note=a=b, $(date) ${job.name}",
                    "--wait")
                .ok())
        .isEqualTo("report for us: a=b, $(date) ${job.name}\n");
  }

  @Test
  void parallelRunsOneTaskForEachKey(Dev dev) {
    assertThat(dev.client().run("run", "parallel", "--wait").ok().lines())
        .containsExactlyInAnyOrder("exporting orders", "exporting invoices", "exporting customers");
  }

  @Test
  void aCronJobRunsAsItIs(Dev dev) {
    assertThat(dev.client().run("run", "cronjob", "--wait").ok())
        .isEqualTo("Hello from a CronJob\n");
  }
}
