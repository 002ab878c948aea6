package dev.detent.e2e.operating;

import static dev.detent.e2e.operating.Outside.JSON;
import static dev.detent.e2e.operating.Production.NAMESPACE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.testkit.ControlPlane;
import dev.detent.testkit.Kubelet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Runs each CronJob once by Kubernetes' own Job controller and once by Detent, which takes it from
 * a dump and has only the role that {@code deploy/kubernetes} grants.
 */
class BesideKubernetesTest {
  private static final String INDEXED = "completionMode: Indexed, completions: 3, parallelism: 3";
  private static final String ON_42 =
      "podFailurePolicy: {rules: [{action: %s, onExitCodes: {operator: In, values: [42]}}]}";

  /** Each has at most one retry in a row, since the first waits 10 s and the next 20. */
  static final List<Case> CASES =
      List.of(
          new Case("plain", "ttlSecondsAfterFinished: 600", "0", 1, true),
          new Case("no-retry", "backoffLimit: 0", "1", 1, false),
          new Case("one-retry", "backoffLimit: 1", "1", 2, false),
          new Case("evicted", "backoffLimit: 1", "evict 0", 2, true),
          new Case("completions", "completions: 3, parallelism: 2", "0", 3, true),
          new Case("shared-limit", "completions: 2, backoffLimit: 1", "1 0 1", 3, false),
          new Case("work-queue", "parallelism: 2", "0 | 0", 2, true),
          new Case("per-index", INDEXED + ", backoffLimitPerIndex: 1", "0 | 1 | 0", 4, false),
          new Case(
              "failed-indexes",
              INDEXED + ", backoffLimitPerIndex: 0, maxFailedIndexes: 0",
              "hang | hang | 1",
              3,
              false),
          new Case(
              "leader",
              INDEXED + ", successPolicy: {rules: [{succeededIndexes: '2'}]}",
              "hang | hang | 0",
              3,
              true),
          new Case("fail-job", ON_42.formatted("FailJob"), "42", 1, false),
          new Case("ignore", "backoffLimit: 0, " + ON_42.formatted("Ignore"), "42 0", 2, true),
          new Case("deadline", "activeDeadlineSeconds: 15", "hang", 1, false));

  record Case(String name, String jobSpec, String script, int pods, boolean succeeds) {
    /** Suspended, so that the test's run is its only one. */
    String cronJob() {
      return """
          apiVersion: batch/v1
          kind: CronJob
          metadata: {name: %1$s}
          spec:
            schedule: "@hourly"
            suspend: true
            jobTemplate:
              spec: {%2$s, template: {
                metadata: {labels: {cronjob: %1$s}, annotations: {script: "%3$s"}},
                spec: {restartPolicy: Never, containers: [{
                  name: main, image: none, args: ["$(HOME)", "$$", "${job.name}"],
                  env: [{name: MODE, value: "0644"}], resources: {requests: {cpu: 0.1}}}]}}}
          """
          .formatted(name, jobSpec, script);
    }

    String job() {
      return "{apiVersion: detent.dev/v1, kind: Job, metadata: {name: %1$s}, spec: {configName: %1$s}}"
          .formatted(name);
    }
  }

  private static ControlPlane kubernetes;
  private static Dev dev;
  private static ScriptedNode node;
  private static String deployed;
  private static Map<String, Boolean> byKubernetes;
  private static Map<String, Boolean> byDetent;

  @BeforeAll
  static void runEachOnBoth(@TempDir Path folder) throws IOException {
    Distribution.built();
    kubernetes = ControlPlane.start(folder.resolve("kubernetes"));
    deployed = kubernetes.kubectl("apply", "-k", Distribution.ROOT + "/deploy/kubernetes");
    kubernetes.awaitNamespace(NAMESPACE);
    dev =
        Dev.start(
            Distribution.built(),
            folder.resolve("detent"),
            "--kubeconfig=" + kubernetes.kubeconfig("detent", "detent-executor"),
            "--namespaces=" + NAMESPACE);
    node = new ScriptedNode(new Kubelet(kubernetes.kubeconfig(), NAMESPACE));

    Path cronJobs = Files.writeString(folder.resolve("cronjobs.yaml"), all(Case::cronJob));
    kubernetes.kubectl("-n", NAMESPACE, "apply", "-f", cronJobs.toString());
    String dump = kubernetes.kubectl("get", "cronjobs", "-A", "-o", "yaml");
    dev.client().pipe(dump, "apply", "-f", "-").ok();

    for (Case one : CASES) {
      kubernetes.kubectl(
          "-n", NAMESPACE, "create", "job", one.name(), "--from=cronjob/" + one.name());
    }
    dev.client().pipe(all(Case::job), "apply", "-n", NAMESPACE, "-f", "-").ok();
    Outside.eventually()
        .until(
            () -> {
              node.step();
              byKubernetes = kubernetesResults();
              byDetent = detentResults();
              return byKubernetes.size() == CASES.size() && byDetent.size() == CASES.size();
            });
  }

  @AfterAll
  static void stop() {
    if (dev != null) {
      dev.close();
    }
    if (kubernetes != null) {
      kubernetes.close();
    }
  }

  @Test
  void theServicesManifestsAreAdmittedUnderTheRestrictedPolicy() {
    assertThat(deployed)
        .contains("deployment.apps/detent-executor created")
        .doesNotContain("Warning");
  }

  @ParameterizedTest
  @FieldSource("CASES")
  void bothCreateTheSamePodsAndReachTheSameResult(Case one) {
    assertThat(byKubernetes).containsEntry(one.name(), one.succeeds());
    assertThat(byDetent).containsEntry(one.name(), one.succeeds());
    assertThat(specs(one, true))
        .hasSize(one.pods())
        .containsExactlyInAnyOrderElementsOf(specs(one, false));
  }

  /** The Pods' specs, without the variables that name the run and the server's random names. */
  private static List<String> specs(Case one, boolean ours) {
    return node.pods(new ScriptedNode.Run(one.name(), ours)).stream()
        .map(
            pod -> {
              JsonNode spec = pod.path("spec").deepCopy();
              ((ObjectNode) spec.at("/containers/0"))
                  .withArrayProperty("env")
                  .removeIf(it -> it.path("name").asText().startsWith("DETENT_"))
                  .forEach(it -> resolveIndex((ObjectNode) it, pod));
              return spec.toString().replaceAll("kube-api-access-\\w+", "kube-api-access");
            })
        .toList();
  }

  /** Kubernetes leaves this variable for the kubelet to fill in. */
  private static void resolveIndex(ObjectNode variable, JsonNode pod) {
    if (variable.at("/valueFrom/fieldRef/fieldPath").asText().contains(ScriptedNode.INDEX)) {
      variable.put("value", "" + ScriptedNode.indexOf(pod)).remove("valueFrom");
    }
  }

  /** Whether each finished Job succeeded. */
  private static Map<String, Boolean> kubernetesResults() throws IOException {
    Map<String, Boolean> results = new HashMap<>();
    String jobs = kubernetes.kubectl("get", "--raw=/apis/batch/v1/jobs");
    for (JsonNode job : JSON.readTree(jobs).path("items")) {
      List<String> conditions = job.at("/status/conditions").findValuesAsText("type");
      if (conditions.contains("Complete") || conditions.contains("Failed")) {
        results.put(job.at("/metadata/name").asText(), conditions.contains("Complete"));
      }
    }
    return results;
  }

  private static Map<String, Boolean> detentResults() throws IOException, InterruptedException {
    Map<String, Boolean> results = new HashMap<>();
    String jobs = Outside.get(dev.port(), "/api/v1/namespaces/" + NAMESPACE + "/jobs");
    for (JsonNode job : JSON.readTree(jobs).path("items")) {
      String phase = job.path("phase").asText();
      if (phase.equals("Succeeded") || phase.equals("Failed")) {
        results.put(job.path("name").asText(), phase.equals("Succeeded"));
      }
    }
    return results;
  }

  private static String all(Function<Case, String> manifest) {
    return CASES.stream().map(manifest).collect(joining("\n---\n"));
  }
}
