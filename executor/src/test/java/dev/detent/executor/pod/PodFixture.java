package dev.detent.executor.pod;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.testkit.ApiFaults;
import dev.detent.testkit.Cluster;
import dev.detent.testkit.ClusterExtension;
import dev.detent.testkit.Kubelet;
import dev.detent.testkit.StandInApiServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** A runtime on a cluster, under an installation name that no other test uses. */
@ExtendWith(ClusterExtension.class)
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class PodFixture {
  static final Timing QUICK =
      new Timing(
          Timing.DEFAULT.request(),
          Duration.ofSeconds(2),
          Duration.ofMillis(200),
          Duration.ofMillis(200));
  static final String SPEC = "{'containers': [{'name': 'main', 'image': 'busybox:1'}]}";

  final String installation = "t" + UUID.randomUUID().toString().substring(0, 8);
  final MeterRegistry metrics = new SimpleMeterRegistry();
  Cluster cluster;
  Kubelet kubelet;
  RecordingHost host;
  PodRuntime runtime;
  private Timing timing = QUICK;

  @BeforeEach
  void open(Cluster cluster) throws IOException {
    this.cluster = cluster;
    this.kubelet = cluster.kubelet();
    restart();
  }

  @AfterEach
  void close() {
    runtime.close();
  }

  /** Replaces the runtime with one that has heard of nothing. */
  void restart() throws IOException {
    restart(new PodSettings(installation, Set.of(cluster.namespace()), 0, false));
  }

  void restart(PodSettings settings) throws IOException {
    if (runtime != null) {
      runtime.close();
    }
    host = new RecordingHost();
    runtime =
        new PodRuntime(ClusterAccess.kubeconfig(cluster.kubeconfig()), settings, metrics, timing);
    runtime.open(host);
    eventually(() -> assertThat(runtime.trouble()).isEmpty());
  }

  /** For the tests that wait for a request to time out. */
  void restartWithShortRequests() throws IOException {
    timing = new Timing(Duration.ofMillis(1_500), QUICK.log(), QUICK.longestRetry(), QUICK.sweep());
    restart();
  }

  StandInApiServer server() {
    return cluster.standIn();
  }

  ApiFaults faults() {
    return server().faults();
  }

  Task task(String job) {
    return task(cluster.namespace(), job, new PodTemplate(null, json(SPEC)));
  }

  Task task(String namespace, String job, PodTemplate template) {
    String name = installation + "-" + job;
    TaskId id =
        new TaskId(namespace + "/report", job, UUID.randomUUID().toString(), namespace, name, 0, 1);
    return new Task(id, Instant.parse("2027-01-01T02:00:00Z"), template);
  }

  /** Starts a task, and waits until its Pod is seen to run. */
  Task running(String job) {
    Task task = task(job);
    runtime.start(task);
    kubelet.run(name(task));
    host.first(task, Observation.Running.class);
    return task;
  }

  Observation.Ended ended(Task task) {
    return host.first(task, Observation.Ended.class);
  }

  /** Waits until the runtime has dealt with every call made so far. */
  void awaitCalls() {
    Task barrier = task("barrier" + System.nanoTime());
    runtime.release(barrier.id());
    host.first(barrier, Observation.Released.class);
  }

  static String name(Task task) {
    return task.id().name();
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(assertion);
  }

  /** Takes JSON written with single quotes. */
  static ObjectNode json(String text) {
    try {
      return (ObjectNode) Json.MAPPER.readTree(text.replace('\'', '"'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
