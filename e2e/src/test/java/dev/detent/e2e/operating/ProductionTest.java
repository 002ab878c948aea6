package dev.detent.e2e.operating;

import static dev.detent.e2e.operating.Outside.eventually;
import static dev.detent.e2e.operating.Production.NAMESPACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.detent.e2e.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProductionTest {
  private static final Pattern METRIC = Pattern.compile("detent_[a-z_]+");

  private final Production production = new Production();

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    production.start(folder);
  }

  @AfterAll
  void stop() throws Exception {
    production.close();
  }

  @Test
  void aJobRunsAsAPodAndTheReadTokenSeesItsOutputButStartsNone() {
    Distribution reader = production.client().with("DETENT_TOKEN", Production.READ_TOKEN);

    production.client().run("run", "manual", "-n", NAMESPACE, "--wait").ok();

    assertThat(reader.run("logs", "manual", "-n", NAMESPACE).ok()).contains("Output of quick");
    assertThat(reader.run("run", "manual", "-n", NAMESPACE).err()).contains("read-only");
  }

  @Test
  void everyProbeNamesAPathThatAnswersWithoutAToken() {
    for (Production.Pod pod : production.pods) {
      for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
        String path =
            production.manifests.container(pod.service()).path(probe).at("/httpGet/path").asText();
        eventually()
            .untilAsserted(() -> assertThat(Outside.get(pod.port(), path)).isEqualTo("ok\n"));
      }
    }
  }

  @Test
  void theExecutorUsesAllOfItsRoleAndNoMore() {
    // Reading a running Pod's output is what makes it get a single Pod.
    eventually()
        .until(
            () -> {
              production.client().run("logs", "blocked", "-n", NAMESPACE);
              return production.cluster.requests("get") > 0;
            });
    List<String> allowed =
        production.manifests.permissions().stream()
            .map(permission -> permission + " in " + NAMESPACE)
            .toList();

    eventually()
        .untilAsserted(
            () -> assertThat(production.requests).containsExactlyInAnyOrderElementsOf(allowed));
  }

  @ParameterizedTest
  @CsvSource({
    "outsider, default, only in these namespaces: detent-jobs",
    "process, detent-jobs, --allow-processes"
  })
  void theExecutorRefusesWhatItWasNotGiven(String name, String namespace, String cause) {
    Distribution.Result result = production.client().run("run", name, "-n", namespace, "--wait");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.out() + result.err()).contains(cause);
    assertThat(production.cluster.pods())
        .noneMatch(pod -> pod.at("/metadata/name").asText().startsWith(name));
  }

  @Test
  void everyQueryOfTheOverviewHasDataAndCountsAcrossInstances() throws IOException {
    Dashboard overview = Dashboard.named("overview");

    eventually()
        .untilAsserted(
            () ->
                assertThat(overview.requireData(production.prometheus, Map.of("job", "detent")))
                    .containsEntry("Firing", List.of(1.0))
                    .containsEntry("Executing", List.of(1.0))
                    .containsEntry("JobConfigs", List.of(6.0))
                    .containsEntry("Waiting", List.of(1.0)));
  }

  @Test
  void everyQueryOfAJobConfigsDashboardHasData() throws IOException {
    Dashboard dashboard = Dashboard.named("jobconfig");

    eventually()
        .untilAsserted(
            () ->
                assertThat(
                        dashboard.requireData(
                            production.prometheus,
                            Map.of("job", "detent", "namespace", NAMESPACE, "name", "steady")))
                    .containsEntry("Last result", List.of(1.0))
                    .containsEntry("Failures in a row", List.of(0.0)));
  }

  @Test
  void repeatedFailuresAndARejectionRaiseTheirAlerts() throws Exception {
    try (var producer = producer("admin", Map.of())) {
      producer
          .send(new ProducerRecord<>("detent.jobconfigs", NAMESPACE + "/garbled", "kind: Nonsense"))
          .get();
    }

    eventually()
        .untilAsserted(
            () ->
                assertThat(production.prometheus.api("alerts").path("alerts"))
                    .filteredOn(alert -> alert.path("state").asText().equals("firing"))
                    .extracting(
                        alert ->
                            alert.at("/labels/alertname").asText()
                                + " "
                                + alert.at("/labels/name").asText())
                    .containsExactlyInAnyOrder(
                        "DetentJobConfigFailing broken", "DetentRejections "));
  }

  @Test
  void theMetricsPassPromtoolAndAreExactlyThoseOfTheManual() {
    eventually()
        .untilAsserted(
            () -> {
              Set<String> exposed = new TreeSet<>();
              for (Production.Pod pod : production.pods) {
                exposed.addAll(metricsIn(Prometheus.checkedMetrics(pod.port())));
              }
              assertThat(exposed)
                  .containsExactlyElementsOf(metricsIn(Outside.read("docs/monitoring.md")))
                  .containsAll(metricsIn(Outside.read("deploy/prometheus/alerts.yml")));
            });
  }

  @ParameterizedTest
  @CsvSource({"scheduler, detent.events", "executor, detent.job-status"})
  void theListedAclsLetAServiceAbortADeadInstancesTransaction(String service, String topic)
      throws Exception {
    String id = "detent.%s-%s-1".formatted(service, UUID.randomUUID());
    // The broker's own time-out is far beyond this test's patience.
    var dead = producer(service, Map.of("transactional.id", id, "transaction.timeout.ms", 600_000));
    try (Admin admin = Admin.create(production.kafka.client("admin"))) {
      dead.initTransactions();
      dead.beginTransaction();
      dead.send(new ProducerRecord<>(topic, "default/ghost", "{}")).get();

      eventually()
          .until(
              () ->
                  admin.describeTransactions(List.of(id)).description(id).get().state()
                      != TransactionState.ONGOING);
    } finally {
      dead.close(Duration.ZERO);
    }
  }

  @Test
  void theListedAclsDoNotLetTheExecutorSubmitAJobConfig() {
    try (var producer = producer("executor", Map.of())) {
      assertThatThrownBy(
              () -> producer.send(new ProducerRecord<>("detent.jobconfigs", "a/b", "{}")).get())
          .hasCauseInstanceOf(TopicAuthorizationException.class);
    }
  }

  @Test
  void noLogHoldsASecretOrARefusalFromKafka() {
    assertThat(production.pods.get(2).process().err()).contains("sasl.jaas.config = [hidden]");
    for (Production.Pod pod : production.pods) {
      assertThat((pod.process().out() + pod.process().err()).lines())
          .noneMatch(
              line -> line.matches(".*(hunter2|AuthorizationException|AUTHORIZATION_FAILED).*"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"hunter2-wrong\"", "my hunter2"})
  void aWrongOrUnquotedPasswordGivesOneSentenceThatLeavesItOut(
      String password, @TempDir Path folder) throws IOException {
    String text =
        production
            .kafka
            .clientFile("scheduler")
            .replace('"' + GuardedKafka.password("scheduler") + '"', password);
    Path file = Files.writeString(folder.resolve("kafka.properties"), text);

    var result =
        Distribution.built()
            .run(
                "scheduler",
                "--kafka-config",
                file.toString(),
                "--port",
                "0",
                "--data-dir",
                folder.toString());

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err())
        .hasLineCount(1)
        .containsAnyOf("Invalid username or password", "sasl.jaas.config")
        .doesNotContain("hunter2");
  }

  private KafkaProducer<String, String> producer(String user, Map<String, Object> more) {
    Map<String, Object> settings = production.kafka.client(user);
    settings.putAll(more);
    return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
  }

  private static Set<String> metricsIn(String text) {
    return METRIC
        .matcher(text)
        .results()
        .map(name -> name.group().replaceFirst("_(bucket|count|sum|max)$", ""))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
