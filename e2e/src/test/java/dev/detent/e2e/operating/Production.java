package dev.detent.e2e.operating;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.ApiRequest;
import dev.detent.testkit.FreePort;
import dev.detent.testkit.PodOutcome;
import dev.detent.testkit.StandInApiServer;
import dev.detent.testkit.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Two schedulers and an executor, started as {@code deploy/kubernetes} says, on a guarded Kafka and
 * a stand-in API server, with Prometheus watching and a workload that does a little of everything.
 */
final class Production implements AutoCloseable {
  static final String NAMESPACE = "detent-jobs";
  static final String TOKEN = "hunter2-the-token";
  static final String READ_TOKEN = "hunter2-for-reading";

  record Pod(String service, int port, Running process) {}

  final List<Pod> pods = new ArrayList<>();
  final Set<String> requests = ConcurrentHashMap.newKeySet();
  Manifests manifests;
  GuardedKafka kafka;
  StandInApiServer cluster;
  Prometheus prometheus;

  void start(Path folder) throws Exception {
    Distribution.built();
    Tools.require("prometheus");
    manifests = Manifests.render();
    cluster = StandInApiServer.start();
    cluster.runPods(Production::outcome);
    cluster.faults().beforeRequest(this::note);
    kafka = GuardedKafka.start();
    kafka.grantWhatTheManualLists();

    // The stand-in's kubeconfig takes the place of the service account.
    startPod(folder, "scheduler", Map.of());
    startPod(folder, "scheduler", Map.of("DETENT_VERBOSE", "true"));
    startPod(
        folder,
        "executor",
        Map.of("DETENT_VERBOSE", "true", "DETENT_KUBECONFIG", cluster.kubeconfig().toString()));
    List<String> targets = pods.stream().map(pod -> "'127.0.0.1:" + pod.port() + "'").toList();
    prometheus =
        Prometheus.start(
            folder, config -> config.replaceFirst("targets: .*", "targets: " + targets));
    pods.forEach(pod -> pod.process().awaitReady(pod.port()));
    // A counter's first rise shows only if it was scraped before.
    Outside.eventually().until(() -> prometheus.query("detent_partitions").size() == pods.size());

    String every = "schedule: {expression: '@every 2s'}, ";
    String workload =
        String.join(
            "\n---\n",
            jobConfig("steady", NAMESPACE, every + job("", "quick")),
            jobConfig(
                "broken",
                NAMESPACE,
                every + job("maxAttempts: 2, retryDelaySeconds: 0, ", "failing")),
            jobConfig(
                "blocked",
                NAMESPACE,
                every + "concurrency: {policy: Enqueue, maxQueued: 1}, " + job("", "slow")),
            jobConfig("manual", NAMESPACE, job("", "quick")),
            jobConfig("outsider", "default", job("", "quick")),
            jobConfig("process", NAMESPACE, "job: {taskTemplate: {process: {command: ['true']}}}"));
    client().pipe(workload, "apply", "-f", "-").ok();
  }

  Distribution client() {
    return Distribution.built()
        .with("DETENT_SERVER", "http://127.0.0.1:" + pods.get(0).port())
        .with("DETENT_TOKEN", TOKEN);
  }

  private void startPod(Path folder, String service, Map<String, String> more) throws IOException {
    Map<String, String> secret =
        Map.of(
            "token",
            TOKEN,
            "read-token",
            READ_TOKEN,
            "scheduler.properties",
            kafka.clientFile("scheduler"),
            "executor.properties",
            kafka.clientFile("executor"));
    int port = FreePort.find();
    pods.add(
        new Pod(
            service,
            port,
            manifests.startPod(service, folder.resolve("pod-" + port), port, secret, more)));
  }

  private void note(ApiRequest request) {
    requests.add(
        "%s pods%s in %s"
            .formatted(
                request.verb(),
                request.subresource().isEmpty() ? "" : "/" + request.subresource(),
                request.namespace()));
  }

  private static String jobConfig(String name, String namespace, String spec) {
    return "{apiVersion: detent.dev/v1, kind: JobConfig, metadata: {name: %s, namespace: %s}, spec: {%s}}"
        .formatted(name, namespace, spec);
  }

  private static String job(String settings, String image) {
    return "job: {%staskTemplate: {pod: {spec: {containers: [{name: main, image: %s}]}}}}"
        .formatted(settings, image);
  }

  private static PodOutcome outcome(JsonNode pod) {
    String image = pod.at("/spec/containers/0/image").asText();
    return new PodOutcome(
        image.equals("slow") ? Duration.ofHours(1) : Duration.ofMillis(50),
        image.equals("failing") ? 1 : 0,
        "Output of " + image + "\n");
  }

  @Override
  public void close() throws Exception {
    pods.forEach(pod -> pod.process().close());
    for (AutoCloseable part : Arrays.asList(prometheus, kafka, cluster)) {
      if (part != null) {
        part.close();
      }
    }
  }
}
