package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.Trigger;
import dev.detent.schemas.values.Variables;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TasksTest {
  private static final Invocation.Origin ORIGIN =
      new Invocation.Origin("a", "config-uid", "* * * * *", "UTC");

  private static ProcessTemplate process(String... command) {
    return new ProcessTemplate(List.of(command), List.of(new EnvVar("DETENT_JOB", "mine")), null);
  }

  private static Parallelism parallel(
      Integer count, List<String> keys, Map<String, List<String>> matrix) {
    return new Parallelism(
        count,
        keys,
        matrix,
        Parallelism.CompletionStrategy.ALL_SUCCESSFUL,
        null,
        0,
        count != null,
        List.of());
  }

  private static Invocation.Start start(
      String job,
      Trigger trigger,
      Parallelism parallelism,
      TaskTemplate template,
      boolean literal) {
    JobSpec spec =
        new JobSpec(
            Map.of(),
            Map.of(),
            3,
            0,
            null,
            null,
            null,
            List.of(),
            0,
            0,
            0,
            false,
            literal,
            parallelism,
            template);
    return new Invocation.Start(
        job,
        "uid",
        trigger,
        Instant.parse("2027-01-15T08:00:00Z"),
        "ns",
        ORIGIN,
        Map.of("x", "${task.name}", "y", "option"),
        Map.of("option.y", "given", "job.uid", "forged", "any", "thing"),
        spec);
  }

  private static TaskTemplate build(
      Parallelism parallelism, TaskTemplate template, int index, boolean literal) {
    Invocation.Start start =
        start("a-1800000000", Trigger.SCHEDULE, parallelism, template, literal);
    return Tasks.build(Tasks.id("ns/a", start, index, 2), start).template();
  }

  private static String name(String job, Trigger trigger, Integer index, int attempt) {
    Parallelism parallelism = index == null ? null : parallel(10_000, List.of(), Map.of());
    return Tasks.id(
            "ns/a",
            start(job, trigger, parallelism, process("true"), false),
            index == null ? 0 : index,
            attempt)
        .name();
  }

  @Test
  void aScheduledTaskHasAPlainName() {
    assertThat(name("a-1800000000", Trigger.SCHEDULE, null, 1)).isEqualTo("a-1800000000-1");
    assertThat(name("a-1800000000", Trigger.SCHEDULE, 7, 2)).isEqualTo("a-1800000000-7-2");
  }

  @Test
  void jobsWhoseNamesExtendEachOtherShareNoTaskName() {
    String longName = "x".repeat(52);
    assertThat(
            List.of(
                name("a", Trigger.MANUAL, 1, 1), name("a-1", Trigger.MANUAL, null, 1),
                name("a-1800000000", Trigger.SCHEDULE, 1, 1),
                    name("a-1800000000-1", Trigger.MANUAL, null, 1),
                name(longName + "-1800000000", Trigger.SCHEDULE, null, 1),
                    name(longName + "-1800000001", Trigger.SCHEDULE, null, 1)))
        .doesNotHaveDuplicates();
  }

  @Property(seed = "1", tries = 300)
  void everyNameIsValidWhereverItIsCut(
      @ForAll @IntRange(min = 1, max = 55) int dot,
      @ForAll @IntRange(max = 9999) int index,
      @ForAll @IntRange(min = 1) int attempt) {
    String name =
        name("x".repeat(dot) + "." + "y".repeat(62 - dot), Trigger.MANUAL, index, attempt);
    assertThat(name).matches(Key::isName).endsWith("-" + index + "-" + attempt);
  }

  @Test
  void everyVariableThatApplyAcceptsHasItsValue() {
    ProcessTemplate template =
        process(
            "${jobconfig.name} ${jobconfig.namespace} ${jobconfig.uid} ${jobconfig.cron_schedule} ${jobconfig.cron_timezone}",
            "${job.name} ${job.namespace} ${job.uid} ${job.type} ${job.max_attempts} ${job.scheduled_time}",
            "${task.name} ${task.namespace} ${task.retry_index} ${task.index_num} ${task.index_key}");
    Parallelism keys = parallel(null, List.of("eu", "us"), Map.of());
    assertThat(
            Variables.check(start("a", Trigger.MANUAL, keys, template, false).spec(), List.of(), "")
                .errors())
        .isEmpty();
    assertThat(((ProcessTemplate) build(keys, template, 1, false)).command())
        .containsExactly(
            "a ns config-uid * * * * * UTC",
            "a-1800000000 ns forged Scheduled 3 2027-01-15T08:00:00Z",
            "a-1800000000-1-2 ns 2 1 us");
  }

  @Test
  void substitutionsWinAndValuesAreNotSearchedAgain() {
    ProcessTemplate template = process("${option.x} ${option.y} ${any}");
    assertThat(((ProcessTemplate) build(null, template, 0, false)).command())
        .containsExactly("${task.name} given thing");
    assertThat(((ProcessTemplate) build(null, template, 0, true)).command())
        .isEqualTo(template.command());
  }

  @Test
  void matrixKeysAreSortedAndTheLastVariesFastest() {
    Parallelism matrix =
        parallel(
            null, List.of(), Map.of("os", List.of("l", "m", "w"), "cpu-kind", List.of("a", "x")));
    ProcessTemplate template = process("${task.index_matrix.cpu-kind}${task.index_matrix.os}");
    assertThat(
            IntStream.range(0, 6)
                .mapToObj(
                    i -> ((ProcessTemplate) build(matrix, template, i, false)).command().get(0)))
        .containsExactly("al", "am", "aw", "xl", "xm", "xw");
    assertThat(((ProcessTemplate) build(matrix, template, 3, false)).env())
        .map(entry -> entry.name() + "=" + entry.value())
        .containsExactly(
            "DETENT_JOBCONFIG=a",
            "DETENT_TASK=a-1800000000-3-2",
            "DETENT_SLOT=2027-01-15T08:00:00Z",
            "DETENT_ATTEMPT=2",
            "DETENT_INDEX=3",
            "DETENT_MATRIX_CPU_KIND=x",
            "DETENT_MATRIX_OS=l",
            "DETENT_JOB=mine");
  }

  @Test
  void anIndexedPodLooksLikeOneOfAKubernetesJob() throws IOException {
    String json =
        "{\"initContainers\": [{}], \"containers\": [{\"env\": [{\"name\": \"JOB_COMPLETION_INDEX\", \"value\": \"own\"}]}]}";
    PodTemplate template = new PodTemplate(null, (ObjectNode) Json.MAPPER.readTree(json));
    PodTemplate pod = (PodTemplate) build(parallel(5, List.of(), Map.of()), template, 4, true);
    assertThat(pod.spec().path("restartPolicy").asText()).isEqualTo("Never");
    assertThat(pod.spec().path("hostname").asText()).isEqualTo("a-1800000000-4");
    assertThat(pod.metadata().findValuesAsText("batch.kubernetes.io/job-completion-index"))
        .containsExactly("4", "4");
    assertThat(pod.spec().at("/initContainers/0/env").findValuesAsText("value"))
        .startsWith("a-1800000000")
        .endsWith("4", "4");
    assertThat(pod.spec().at("/containers/0/env").findValuesAsText("value"))
        .endsWith("2", "4", "own");
    assertThat(template.spec()).isEqualTo(Json.MAPPER.readTree(json));
  }

  @Test
  void theCompletionIndexFollowsAContainersOwnVariablesAsInKubernetes() throws IOException {
    String json = "{\"containers\": [{\"env\": [{\"name\": \"OWN\"}]}]}";
    PodTemplate template = new PodTemplate(null, (ObjectNode) Json.MAPPER.readTree(json));
    PodTemplate pod = (PodTemplate) build(parallel(5, List.of(), Map.of()), template, 4, true);
    assertThat(pod.spec().at("/containers/0/env").findValuesAsText("name"))
        .endsWith("DETENT_INDEX", "OWN", "JOB_COMPLETION_INDEX");
  }

  @Test
  void aPodKeepsItsRestartPolicyAndGetsItsKeyEscaped() throws IOException {
    var spec =
        (ObjectNode)
            Json.MAPPER.readTree("{\"restartPolicy\": \"OnFailure\", \"containers\": [{}]}");
    PodTemplate pod =
        (PodTemplate)
            build(parallel(null, List.of("$(A)"), Map.of()), new PodTemplate(null, spec), 0, false);
    assertThat(pod.spec().path("restartPolicy").asText()).isEqualTo("OnFailure");
    assertThat(pod.spec().findValuesAsText("value")).endsWith("$$(A)");
  }
}
