package dev.detent.executor.pod;

import static dev.detent.executor.pod.PodFixture.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.ExitCode;
import dev.detent.executor.task.Observation.Pending;
import dev.detent.executor.task.Observation.Running;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class PodViewTest {
  private static final String SPEC =
      "{'initContainers': [{'name': 'setup'}, {'name': 'proxy', 'restartPolicy': 'Always'}],"
          + " 'containers': [{'name': 'main'}, {'name': 'helper'}]}";
  private static final String AT = "2027-01-01T02:00:00Z";

  private final PodMarks marks = new PodMarks("detent");

  @Test
  void aTemplatePassesThroughWholeAndThePodNamesItsTask() {
    ObjectNode spec =
        json("{'restartPolicy': 'OnFailure', 'future': {'n': 30, 'q': '0.5', 'e': []}}");
    TaskId id = new TaskId("ns/report", "j".repeat(80), "uid:1", "ns", "report-1", 3, 2);

    JsonNode pod = marks.pod(id, Instant.parse(AT), new PodTemplate(null, spec));

    assertThat(pod.path("spec")).isEqualTo(spec);
    assertThat(pod.at("/metadata/labels"))
        .allMatch(label -> label.asText().matches("[-\\w]{1,63}"));
    assertThat(PodView.of(pod, marks).task()).isEqualTo(id);
    assertThat(PodView.of(pod, new PodMarks("other")).task()).isNull();
  }

  @Test
  void aRunningPodNamesTheContainersThatOutliveTheOthers() {
    PodView pod =
        view("Running", "", exited("main", 0) + ", {'name': 'helper', 'state': {'running': {}}}");

    assertThat(pod.state()).isEqualTo(new Running(Instant.parse(AT), "still running: helper", 0));
    assertThat(pod.logContainer()).isEqualTo("helper");
  }

  @Test
  void aCrashLoopIsPendingAndASidecarsRestartsDoNotCount() {
    PodView pod =
        view(
            "Running",
            "{'name': 'proxy', 'restartCount': 9, 'state': {'running': {}}}",
            "{'name': 'main', 'restartCount': 2, 'state': {'waiting': {'reason': 'CrashLoopBackOff'}}}");

    assertThat(pod.state()).isEqualTo(new Pending("CrashLoopBackOff", null, 2));
  }

  @Test
  void anInitContainersTroubleIsNotHiddenByThoseThatWaitForIt() {
    PodView pod =
        view(
            "Pending",
            "{'name': 'setup', 'state': {'waiting': {'reason': 'ErrImagePull'}}}",
            "{'name': 'main', 'state': {'waiting': {'reason': 'PodInitializing'}}}");

    assertThat(pod.state()).isEqualTo(new Pending("ErrImagePull", null, 0));
    assertThat(pod.logContainer()).isNull();
  }

  @Test
  void theContainerThatFailedComesFirstAndASidecarLast() {
    PodView pod =
        view(
            "Failed",
            exited("proxy", 143) + "," + exited("setup", 0),
            exited("main", 0) + "," + exited("helper", 3));

    assertThat(((Ended) pod.state()).exitCodes())
        .map(ExitCode::container)
        .containsExactly("helper", "main", "setup", "proxy");
    assertThat(pod.logContainer()).isEqualTo("helper");
  }

  @Test
  void aPodThatNoNodeCanTakeSaysWhy() {
    JsonNode pod =
        json(
            "{'status': {'phase': 'Pending', 'conditions': [{'type': 'PodScheduled', 'status': 'False',"
                + " 'reason': 'Unschedulable', 'message': '"
                + "x".repeat(2_000)
                + "'}]}}");

    assertThat(PodView.of(pod, marks).state())
        .isEqualTo(new Pending("Unschedulable", "x".repeat(Observation.MAX_MESSAGE), 0));
  }

  private static String exited(String name, int code) {
    return "{'name': '%s', 'state': {'terminated': {'exitCode': %d, 'startedAt': '%s'}}}"
        .formatted(name, code, AT);
  }

  private PodView view(String phase, String initStatuses, String statuses) {
    return PodView.of(
        json(
            "{'spec': %s, 'status': {'phase': '%s', 'initContainerStatuses': [%s], 'containerStatuses': [%s]}}"
                .formatted(SPEC, phase, initStatuses, statuses)),
        marks);
  }
}
