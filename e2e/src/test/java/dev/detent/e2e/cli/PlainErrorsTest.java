package dev.detent.e2e.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedDev.class)
class PlainErrorsTest {
  private static Dev dev;
  private static Distribution detent;
  @TempDir Path folder;

  @BeforeAll
  static void connect(Dev shared) {
    dev = shared;
    detent = Distribution.built();
  }

  @Test
  void aPortInUse() {
    assertOneSentence(
        inFolder().run("dev", "--port", "0", "--kafka-port", "" + dev.kafkaPort()),
        "Port " + dev.kafkaPort() + " is already in use");
    assertOneSentence(
        inFolder()
            .run(
                "scheduler",
                "--bootstrap-servers",
                dev.bootstrapServers(),
                "--port",
                "" + dev.port()),
        "already in use");
  }

  @Test
  void anUnreachableBrokerAndALockedDataDirectory() {
    String nowhere = "127.0.0.1:" + FreePort.find();
    Distribution service =
        inFolder().with("DETENT_BOOTSTRAP_SERVERS", nowhere).with("DETENT_PORT", "0");
    try (Running first = service.start("scheduler")) {
      await().atMost(Running.PATIENCE).until(() -> Files.exists(folder.resolve("format-version")));

      assertOneSentence(service.run("executor"), "is in use by another Detent");
      assertOneSentence(first.awaitExit(), "Cannot reach Kafka at " + nowhere);
    }
  }

  @Test
  void aDataDirectoryOfALaterFormat() throws IOException {
    Files.writeString(folder.resolve("format-version"), "2\n");

    assertOneSentence(
        inFolder().run("dev", "--port", "0", "--kafka-port", "0"), "has format \"2\"");
  }

  @Test
  void anUnreadableKafkaConfig() {
    assertOneSentence(
        inFolder().run("executor", "--kafka-config", "missing.properties"),
        "Cannot read --kafka-config missing.properties");
  }

  @Test
  void noServer() {
    assertOneSentence(
        detent.run("get", "jobs", "--server", "127.0.0.1:" + FreePort.find()),
        "Nothing answers at");
  }

  @Test
  void devStartsNothingForABadManifest() {
    Distribution.Result result =
        inFolder()
            .pipe(
                SharedDev.jobConfig("a", "0 25 * * *", "true"),
                "dev",
                "--port",
                "0",
                "--kafka-port",
                "0",
                "-f",
                "-");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("<stdin>:5: error", "nothing was started");
    assertThat(folder).isEmptyDirectory();
  }

  private Distribution inFolder() {
    return detent.with("DETENT_DATA_DIR", folder.toString());
  }

  private static void assertOneSentence(Distribution.Result result, String part) {
    assertThat(result.err())
        .contains(part)
        .hasLineCount(1)
        .endsWith(".\n")
        .doesNotContain("Exception");
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(1);
  }
}
