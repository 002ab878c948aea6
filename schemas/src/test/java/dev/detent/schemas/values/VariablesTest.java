package dev.detent.schemas.values;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VariablesTest {
  private static final List<Option> OPTIONS =
      List.of(
          OptionsTest.string("note", false, ""),
          OptionsTest.select("region", List.of("eu"), "eu", false));

  private static PodTemplate pod(String spec) throws IOException {
    return new PodTemplate(null, (ObjectNode) Json.MAPPER.readTree(spec.replace('\'', '"')));
  }

  private static JobSpec spec(TaskTemplate template, boolean literal) {
    return new JobSpec(
        Map.of(), Map.of(), 1, 0, null, null, null, List.of(), 0, 0, 0, false, literal, null,
        template);
  }

  private static Variables.Findings check(String container) throws IOException {
    return Variables.check(
        spec(pod("{'containers': [{" + container + "}]}"), false), OPTIONS, "spec.job");
  }

  @Test
  void onlyTheNamedFieldsOfACopyAreSubstituted() throws IOException {
    String shape =
        "{'hostname': '${v}', 'initContainers': [{'args': ['%2$s', 5]}], 'containers': [{'name': '${v}', 'image': '%1$s', 'command': ['%2$s', '${HOME} ${x:=d} $$ $(A)'], 'env': [{'name': '${v}', 'value': '%2$s'}, {'valueFrom': {}}]}]}";
    PodTemplate template = pod(shape.formatted("${v}", "${v}"));
    assertThat(Variables.substitute(template, Map.of("v", "${w}", "w", "again")::get))
        .isEqualTo(pod(shape.formatted("${w}", "$${w}")));
    assertThat(template).isEqualTo(pod(shape.formatted("${v}", "${v}")));
  }

  @Test
  void aProcessGetsItsValuesUndoubled() {
    var process =
        new ProcessTemplate(
            List.of("$${v}", "${A:-${v}}"), List.of(new EnvVar("A", "${v}")), "${v}");
    assertThat(Variables.substitute(process, Map.of("v", "$(A)")::get))
        .isEqualTo(
            new ProcessTemplate(
                List.of("$$(A)", "${A:-$(A)}"), List.of(new EnvVar("A", "$(A)")), "${v}"));
  }

  @Test
  void misspeltAndImpossibleVariablesAreErrors() throws IOException {
    var findings =
        check(
            "'image': '${option.regoin}', 'args': ['${job.nmae} ${HOME} ${a.b} ${options.note}', '${task.index_key}', '${task.index_matrix.os}']");
    String at = "spec.job.taskTemplate.pod.spec.containers[0].";
    assertThat(findings.errors())
        .map(Problem::toString)
        .containsExactly(
            at + "image: ${option.regoin} is not a variable; did you mean ${option.region}?",
            at + "args[0]: ${job.nmae} is not a variable; did you mean ${job.name}?",
            at + "args[1]: ${task.index_key} has a value only with parallelism.withKeys",
            at + "args[2]: ${task.index_matrix.os} has a value only with parallelism.withMatrix");
    assertThat(findings.warnings())
        .map(Problem::cause)
        .containsExactly("${options.note} is left as it is; did you mean ${option.note}?");
  }

  @Test
  void aLiteralSpecOrASubstitutedNameIsNoError() {
    var process = new ProcessTemplate(List.of("${job.id}"), List.of(), null);
    assertThat(Variables.check(spec(process, false), OPTIONS, "spec.job").errors())
        .map(Problem::field)
        .containsExactly("spec.job.taskTemplate.process.command[0]");
    assertThat(Variables.check(spec(process, true), OPTIONS, "spec.job").errors()).isEmpty();
    assertThat(
            Variables.check(spec(process, false), OPTIONS, "spec.job", Set.of("job.id")).errors())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'command': ['sh', '-c', 'echo ${option.note}']",
        "'command': ['/bin/bash', '-lc'], 'args': ['echo ${option.note}']",
        "'command': ['tini', '--', 'bash', '-euo', 'pipefail', '-c', '--', 'echo ${option.note}']",
        "'args': ['-c', 'echo ${option.note}']",
        "'command': ['sh', '-c', 'echo $(OPTION_NOTE)'], 'env': [{'name': 'OPTION_NOTE', 'value': '${option.note}'}]"
      })
  void freeTextInAScriptWarnsAndShowsTheSafeForm(String container) throws IOException {
    assertThat(check(container).warnings())
        .singleElement()
        .asString()
        .contains("write \"$OPTION_NOTE\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'command': ['sh', '-c', 'echo ${option.region}']",
        "'command': ['sh', '-c', 'echo $1', 'sh', '${option.note}']",
        "'command': ['sh', 'run.sh', '-c', '${option.note}']",
        "'command': ['grep', '-c', '${option.note}']",
        "'command': ['sh', '-c', 'echo $N $$(N)'], 'env': [{'name': 'N', 'value': '${option.note}'}]"
      })
  void textThatStaysTextDoesNotWarn(String container) throws IOException {
    assertThat(check(container)).isEqualTo(new Variables.Findings(List.of(), List.of()));
  }
}
