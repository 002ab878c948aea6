package dev.detent.executor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.core.Tasks;
import dev.detent.executor.task.TaskId;
import dev.detent.kafka.StartupException;
import dev.detent.schemas.message.Invocation;
import dev.detent.testkit.Broker;
import dev.detent.testkit.Cluster;
import dev.detent.testkit.ClusterExtension;
import dev.detent.testkit.KafkaExtension;
import dev.detent.testkit.Kubelet;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith({KafkaExtension.class, ClusterExtension.class})
class ExecutorTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final String ECHO =
      "'taskTemplate': {'process': {'command': ['echo', '${job.type}']}}";

  private Installation detent;

  @BeforeEach
  void connect(Broker broker, @TempDir Path folder) {
    detent = new Installation(broker, folder);
  }

  @AfterEach
  void close() {
    detent.close();
  }

  private static ExecutorSettings on(Cluster cluster) {
    return new ExecutorSettings(cluster.kubeconfig(), false, List.of(), 0, false, false, false);
  }

  private static ExecutorSettings local(boolean processes, boolean pods) {
    return new ExecutorSettings(null, false, List.of(), 0, processes, pods, false);
  }

  /** A Job whose Pods' names no other test or run on the same cluster has used. */
  private static Invocation.Start job(String namespace, String spec) {
    return TestJobs.start(
        namespace, ThreadLocalRandom.current().nextInt(1 << 30), TestJobs.spec(spec));
  }

  private static TaskId task(Invocation.Start job, int attempt) {
    return Tasks.id(TestJobs.KEY, job, 0, attempt);
  }

  private void awaitReady() {
    await().atMost(PATIENCE).until(() -> detent.executor.health().ready());
  }

  @Test
  void aPodThatFailsTwiceAndThenSucceedsMakesOneSuccessfulJob(Cluster cluster) throws Exception {
    Invocation.Start job = job(cluster.namespace(), "'maxAttempts': 3, 'retryDelaySeconds': 1");
    Kubelet kubelet = cluster.kubelet();
    detent.start(on(cluster));
    awaitReady();

    detent.send(job);
    detent.send(job);
    kubelet.fail(task(job, 1).name(), 1);
    kubelet.fail(task(job, 2).name(), 2);
    kubelet.succeed(task(job, 3).name());

    assertThat(detent.awaitPhase(job, "Succeeded").at("/progress/attempts").asInt()).isEqualTo(3);
    List<JsonNode> ended =
        detent.statuses(job).stream()
            .flatMap(s -> s.path("tasks").valueStream())
            .filter(t -> t.has("endedAt"))
            .toList();
    assertThat(ended).extracting(t -> t.path("exitCode").asInt()).containsExactly(1, 2, 0);
    for (int i = 0; i < 2; i++) {
      assertThat(Instant.parse(ended.get(i + 1).path("createdAt").asText()))
          .isAfterOrEqualTo(Instant.parse(ended.get(i).path("endedAt").asText()).plusSeconds(1));
    }
    await().until(() -> kubelet.awaitPod(task(job, 3).name()).at("/metadata/finalizers").isEmpty());

    detent.send(TestJobs.remove(job));
    await()
        .atMost(PATIENCE)
        .until(
            () -> IntStream.of(1, 2, 3).allMatch(n -> kubelet.find(task(job, n).name()).isEmpty()));
  }

  @Test
  void anExecutorWithAnEmptyDiskCarriesOnWithThePodsOfTheLast(Cluster cluster) throws Exception {
    Invocation.Start ending = job(cluster.namespace(), "");
    Invocation.Start killed = job(cluster.namespace(), "");
    Kubelet kubelet = cluster.kubelet();
    detent.start(on(cluster));
    awaitReady();
    for (Invocation.Start job : List.of(ending, killed)) {
      detent.send(job);
      kubelet.run(task(job, 1).name());
      detent.awaitPhase(job, "Running");
    }

    detent.stop();
    kubelet.succeed(task(ending, 1).name());
    detent.send(TestJobs.kill(killed));
    detent.start(on(cluster));
    detent.awaitPhase(killed, "Stopping");
    kubelet.finishTerminating(task(killed, 1).name(), 0);

    assertThat(detent.awaitPhase(ending, "Succeeded").path("executor").asText()).endsWith(":2");
    assertThat(detent.awaitPhase(killed, "Killed").path("reason").asText()).isEqualTo("Replaced");
    assertThat(cluster.standIn().created()).hasSize(2);
  }

  @Test
  void aProcessRunsWhereAllowedAndAPodWithNoClusterIsToldBothWaysOut() throws Exception {
    Invocation.Start process = job("default", ECHO);
    Invocation.Start pod = job("default", "");
    detent.start(local(true, false));

    detent.send("not JSON".getBytes(UTF_8));
    detent.send(process);
    detent.send(pod);

    assertThat(detent.awaitPhase(process, "Succeeded").at("/tasks/0/output").asText())
        .contains("Scheduled");
    try (InputStream output =
        detent.executor.output(task(process, 1), null, -1, false).orElseThrow()) {
      assertThat(output).hasContent("Scheduled");
    }
    assertThat(detent.awaitPhase(pod, "Failed").path("message").asText())
        .contains("--kubeconfig", "--run-pods-locally");
  }

  @Test
  void runningPodsLocallyDoesNotAllowProcesses() throws Exception {
    Invocation.Start pod =
        job(
            "default",
            "'taskTemplate': {'pod': {'spec': {'containers': [{'name': 'a', 'command': ['echo', 'hi']}]}}}");
    Invocation.Start imageOnly = job("default", "");
    Invocation.Start process = job("default", ECHO);
    detent.start(local(false, true));

    List.of(pod, imageOnly, process).forEach(detent::send);

    assertThat(detent.awaitPhase(pod, "Succeeded").at("/tasks/0/output").asText()).contains("hi");
    assertThat(detent.awaitPhase(imageOnly, "Failed").path("message").asText())
        .contains("containers[0].command");
    assertThat(detent.awaitPhase(process, "Failed").path("message").asText())
        .contains("--allow-processes");
  }

  @Test
  void aRecordFromANewerReleaseStopsTheService() throws Exception {
    detent.start(local(false, false));

    detent.send("{\"version\": 2}".getBytes(UTF_8));

    assertThat(detent.executor.failure())
        .succeedsWithin(PATIENCE)
        .asString()
        .contains("format version 2");
    assertThat(detent.executor.health().live()).isFalse();
  }

  @Test
  void aMissingKubeconfigGetsOneSentence(@TempDir Path empty) {
    var settings =
        new ExecutorSettings(empty.resolve("config"), false, List.of(), 0, false, false, false);

    assertThatThrownBy(() -> detent.start(settings))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("no such file");
  }
}
