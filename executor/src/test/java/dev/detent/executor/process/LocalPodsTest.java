package dev.detent.executor.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import dev.detent.schemas.values.Variables;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class LocalPodsTest {
  private static PodTemplate pod(String spec) throws IOException {
    return new PodTemplate(null, (ObjectNode) Json.MAPPER.readTree(spec.replace('\'', '"')));
  }

  @Test
  void referencesAreExpandedAsTheKubeletDoes() throws Exception {
    var pod =
        pod(
            "{'containers': [{'command': ['echo', '$(B)'], 'args': ['$$(A) $$$(A) $(no$$) $A $( $$'], 'workingDir': '/w', 'env': [{'name': 'A', 'value': '$(B)'}, {'name': 'B', 'value': '<$(A)>'}, {'name': 'C'}]}]}");
    assertThat(LocalPods.asProcess(pod))
        .isEqualTo(
            new ProcessTemplate(
                List.of("echo", "<$(B)>", "$(A) $$(B) $(no$$) $A $( $"),
                List.of(new EnvVar("A", "$(B)"), new EnvVar("B", "<$(B)>"), new EnvVar("C", "")),
                "/w"));
  }

  @Test
  void whatOnlyAClusterGivesIsRefusedByField() throws IOException {
    var pod =
        pod(
            "{'initContainers': [{}], 'containers': [{'args': ['x'], 'envFrom': [{}], 'volumeMounts': [{}], 'env': [{'valueFrom': {}}]}, {}]}");
    assertThatThrownBy(() -> LocalPods.asProcess(pod))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(refusal.problems())
                    .map(problem -> problem.field().replace("taskTemplate.pod.spec.", ""))
                    .containsExactly(
                        "containers",
                        "initContainers",
                        "containers[0].command",
                        "containers[0].envFrom",
                        "containers[0].volumeMounts",
                        "containers[0].env[0].valueFrom"));
  }

  @Property(seed = "1", tries = 1000)
  void anyValueComesThroughSubstitutionAndTheKubeletAsTyped(
      @ForAll @Chars({'$', '(', ')', 'A', '{', '}', 'v'}) @StringLength(max = 8) String value)
      throws Exception {
    var pod =
        pod(
            "{'containers': [{'env': [{'name': 'A', 'value': 'secret'}], 'command': ['${v}', '$${v}', '$$${v}', '${v}(A)', '${v}${v}', '$(basename ${v})', '$(A)${v}$(A)']}]}");
    assertThat(
            LocalPods.asProcess((PodTemplate) Variables.substitute(pod, Map.of("v", value)::get))
                .command())
        .containsExactly(
            value,
            "$" + value,
            "$" + value,
            value + "(A)",
            value + value,
            "$(basename " + value + ")",
            "secret" + value + "secret");
  }
}
