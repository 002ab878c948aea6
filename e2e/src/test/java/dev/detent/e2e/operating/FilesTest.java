package dev.detent.e2e.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked of {@code deploy/} with nothing running. */
class FilesTest {
  @Test
  void theAlertsFireWhenTheyShouldAndNotOtherwise() {
    assertThat(
            Outside.run(
                    Outside.tool("promtool", "test", "rules", "deploy/prometheus/alerts.test.yml"))
                .ok())
        .contains("SUCCESS");
  }

  @Test
  void everyAlertHasACaseEachWayAndARowInTheManual() {
    List<JsonNode> cases =
        yaml("deploy/prometheus/alerts.test.yml").findValues("alert_rule_test").stream()
            .flatMap(JsonNode::valueStream)
            .toList();
    assertThat(yaml("deploy/prometheus/alerts.yml").findValuesAsText("alert"))
        .isNotEmpty()
        .allSatisfy(
            alert -> {
              assertThat(cases)
                  .filteredOn(one -> one.path("alertname").asText().equals(alert))
                  .extracting(one -> one.has("exp_alerts"))
                  .contains(true, false);
              assertThat(Outside.read("docs/monitoring.md")).contains("`" + alert + "`");
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"scheduler", "executor"})
  void aPodRunsAsTheImagesUserAndCanWriteOnlyWhereItMust(String service) {
    Manifests manifests = Manifests.render();
    JsonNode user = manifests.template(service).at("/spec/securityContext");
    JsonNode container = manifests.container(service);

    assertThat(user.path("runAsUser") + ":" + user.path("runAsGroup")).isEqualTo(Image.user());
    assertThat(container.at("/securityContext/readOnlyRootFilesystem").asBoolean()).isTrue();
    assertThat(container.path("volumeMounts"))
        .filteredOn(mount -> !mount.has("readOnly"))
        .extracting(mount -> mount.path("mountPath").asText())
        .containsExactlyInAnyOrder(Image.dataDir(), "/tmp");
    assertThat(manifests.all("PodDisruptionBudget"))
        .extracting(budget -> budget.at("/spec/selector/matchLabels"))
        .containsOnlyOnce(manifests.template(service).at("/metadata/labels"));
  }

  @Test
  void theRoleIsBoundInExactlyTheNamespacesThatTheExecutorIsGiven() {
    Manifests manifests = Manifests.render();
    String bound =
        manifests.all("RoleBinding").stream()
            .map(binding -> binding.at("/metadata/namespace").asText())
            .collect(Collectors.joining(","));

    assertThat(manifests.container("executor").path("env"))
        .contains(
            Outside.JSON.createObjectNode().put("name", "DETENT_NAMESPACES").put("value", bound));
    assertThat(manifests.all("RoleBinding"))
        .extracting(binding -> binding.at("/subjects/0/name"))
        .containsOnly(manifests.template("executor").at("/spec/serviceAccountName"));
    assertThat(manifests.all("ClusterRoleBinding")).isEmpty();
  }

  @Test
  void composeRefusesToStartWithoutAToken() {
    ProcessBuilder config = Outside.tool("docker-compose", "config");
    config.environment().put("DETENT_TOKEN", "");

    var result = Outside.run(config);

    assertThat(result.exitCode()).isNotZero();
    assertThat(result.err()).contains("set DETENT_TOKEN");
  }

  @Test
  void composePublishesOnLoopbackAndGivesGrafanaItsDashboardsAndPrometheus() {
    JsonNode services = yaml("docker-compose.yml").path("services");
    String folder =
        yaml("deploy/grafana/provisioning/dashboards/detent.yml")
            .at("/providers/0/options/path")
            .asText();
    URI source =
        URI.create(
            yaml("deploy/grafana/provisioning/datasources/prometheus.yml")
                .at("/datasources/0/url")
                .asText());

    assertThat(services.findValues("ports").stream().flatMap(JsonNode::valueStream))
        .isNotEmpty()
        .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
    assertThat(Outside.texts(services.at("/grafana/volumes")))
        .contains("./deploy/grafana/dashboards:" + folder + ":ro");
    assertThat(services.path(source.getHost()).at("/ports/0").asText())
        .endsWith(":" + source.getPort());
  }

  private static JsonNode yaml(String path) {
    return Outside.documents(Outside.read(path)).get(0);
  }
}
