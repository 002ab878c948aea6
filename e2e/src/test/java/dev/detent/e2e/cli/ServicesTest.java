package dev.detent.e2e.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import dev.detent.testkit.PodOutcome;
import dev.detent.testkit.StandInApiServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code detent scheduler} and {@code detent executor}, on topics of their own in the shared
 * broker.
 */
@ExtendWith(SharedDev.class)
class ServicesTest {
  @BeforeAll
  static void needsTheDistribution() {
    Distribution.built();
  }

  @Test
  void aPodThatFailsTwiceIsRunThreeTimesAndBothServicesStopCleanly(Dev dev, @TempDir Path folder)
      throws IOException {
    int port = FreePort.find();
    int executorPort = FreePort.find();
    Distribution services =
        Distribution.built()
            .with("DETENT_BOOTSTRAP_SERVERS", dev.bootstrapServers())
            .with("DETENT_TOPIC_PREFIX", "apart")
            .with("DETENT_PARTITIONS", "1")
            .with(
                "DETENT_TOKEN_FILE",
                Files.writeString(folder.resolve("token"), "full-secret\n").toString())
            .with("DETENT_READ_TOKEN", "read-secret")
            .with("DETENT_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Distribution client = Distribution.built().with("DETENT_SERVER", "127.0.0.1:" + port);
    Distribution admin = client.with("DETENT_TOKEN", "full-secret");
    AtomicInteger pods = new AtomicInteger();
    try (StandInApiServer cluster = StandInApiServer.start();
        Running scheduler =
            services.start("scheduler", "--port", "" + port, "--data-dir", folder + "/s");
        Running executor =
            services.start(
                "executor",
                "--port",
                "" + executorPort,
                "--data-dir",
                folder + "/e",
                "--kubeconfig",
                cluster.kubeconfig().toString())) {
      cluster.runPods(
          pod ->
              new PodOutcome(
                  Duration.ZERO, pods.incrementAndGet() < 3 ? 1 : 0, "pod " + pods + "\n"));
      scheduler.awaitReady(port);
      executor.awaitReady(executorPort);
      String manifest =
          Files.readString(Distribution.ROOT.resolve("examples/pod.yaml"))
              .replace("* * * * *", "triggered")
              .replace("maxAttempts: 2", "maxAttempts: 3\n    retryDelaySeconds: 1");

      assertThat(client.run("get", "jobs").err()).contains("DETENT_TOKEN");
      assertThat(client.pipe(manifest, "apply", "-f", "-", "--token", "read-secret").exitCode())
          .isEqualTo(1);
      admin.pipe(manifest, "apply", "-f", "-").ok();
      assertThat(admin.run("run", "pod", "--wait").ok()).isEqualTo("pod 1\npod 2\npod 3\n");

      JsonNode jobs =
          client.run("get", "jobs", "-o", "json", "--token", "read-secret").json().path("items");
      assertThat(jobs).hasSize(1);
      assertThat(jobs.at("/0/phase").asText()).isEqualTo("Succeeded");
      assertThat(cluster.created()).hasSize(3);
      JsonNode tasks = jobs.at("/0/tasks");
      for (int retry = 1; retry < 3; retry++) {
        assertThat(Instant.parse(tasks.get(retry).path("createdAt").asText()))
            .isAfterOrEqualTo(
                Instant.parse(tasks.get(retry - 1).path("endedAt").asText()).plusSeconds(1));
      }
      for (Running service : List.of(scheduler, executor)) {
        assertThat(service.stop().ok()).isEmpty();
        assertThat(service.err())
            .contains("Ready", "Stopping")
            .doesNotContain("secret", "\tat ", "ERROR");
      }
    }
  }
}
