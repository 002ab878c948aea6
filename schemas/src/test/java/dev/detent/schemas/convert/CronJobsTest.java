package dev.detent.schemas.convert;

import static dev.detent.schemas.read.Samples.CRON_JOB;
import static dev.detent.schemas.read.Samples.converted;
import static dev.detent.schemas.read.Samples.fault;
import static dev.detent.schemas.read.Samples.jobConfig;
import static dev.detent.schemas.read.Samples.read;
import static dev.detent.schemas.read.Samples.spec;
import static dev.detent.schemas.read.Samples.tree;
import static dev.detent.schemas.read.Samples.valid;
import static dev.detent.schemas.read.Samples.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.read.ManifestReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CronJobsTest {
  private static final String POD = "restartPolicy: Never, containers: [{name: main, image: b}]";

  private static String cronJob(String metadata, String spec, String job, String pod) {
    return "{apiVersion: batch/v1, kind: CronJob, metadata: {name: a, %s}, spec: {jobTemplate: {spec: {template: {spec: {%s}}, %s}}, %s}}"
        .formatted(metadata, pod, job, spec);
  }

  private static String withJob(String job) {
    return cronJob("", "schedule: '@daily'", job, POD);
  }

  private static String withSpec(String spec) {
    return cronJob("", spec, "", POD);
  }

  @ParameterizedTest
  @CsvSource({
    "30 2 * * *, America/New_York, skips it in spring",
    "30 1 * * *, America/New_York, runs it twice in autumn",
    "30 2 * * *, Europe/Berlin, skips it in spring and runs it twice in autumn"
  })
  void aClockChangeWarningNamesOnlyWhatHappens(String schedule, String zone, String effect) {
    assertThat(warnings(withSpec("schedule: %s, timeZone: %s".formatted(schedule, zone))))
        .singleElement()
        .asString()
        .endsWith("where Kubernetes " + effect);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "schedule: '${WHEN}'",
        "schedule: '@daily', timeZone: '${ZONE:=UTC}'",
        "schedule: '@daily', failedJobsHistoryLimit: '${{KEPT}}'"
      })
  void aPlaceholderThatWasNeverFilledInIsNamed(String spec) {
    assertThat(fault(withSpec(spec))).contains("never filled in").doesNotContain("Helm");
  }

  @Test
  void bracesInAScriptDoNotHideItsRealFault() {
    String task = "{process: {command: ['{{.Id}} ${HOME} ${job.nmae}']}}";
    assertThat(fault(jobConfig("job: {taskTemplate: " + task + "}"))).contains("job.name");
  }

  @Test
  void anOpenShiftTemplateSaysThatItsCronJobWasSkipped() {
    assertThat(read("{apiVersion: v1, kind: Template, objects: [" + withJob("") + "]}").toString())
        .contains("the CronJob in it", "oc process");
  }

  @Test
  void anArgumentWithNoValueIsEmptyText() {
    String pod = POD.replace("image: b", "image: b, args: [a, null]");
    assertThat(converted(cronJob("", "schedule: '@daily'", "", pod)).findValue("args"))
        .isEqualTo(tree("args: [a, '']").get("args"));
  }

  @Test
  void theScheduleAndItsPoliciesKeepTheirMeaning() {
    String text =
        cronJob(
            "",
            "schedule: 0 9 * * *, timeZone: Europe/Berlin, suspend: true, startingDeadlineSeconds: 30, concurrencyPolicy: Forbid, successfulJobsHistoryLimit: 0, failedJobsHistoryLimit: 1",
            "ttlSecondsAfterFinished: 0",
            POD);
    assertThat(((ObjectNode) converted(text).get("spec")).<ObjectNode>without("job"))
        .isEqualTo(
            tree(
                """
                schedule: {expression: 0 9 * * *, timeZone: Europe/Berlin, disabled: true, startingDeadlineSeconds: 30}
                concurrency: {policy: Postpone}
                history: {successful: 0, ttlSeconds: 0}
                """));
    assertThat(warnings(text)).isEmpty();
    assertThat(read(text.replace("batch/v1", "batch/v1beta1"))).isEqualTo(read(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          suspend: false => maxAttempts: 7, DELAY
          backoffLimit: 0, activeDeadlineSeconds: 60 => jobTimeoutSeconds: 60
          backoffLimit: 0, activeDeadlineSeconds: 99999999999 => jobTimeoutSeconds: 2147483647
          backoffLimit: 2147483647 => maxAttempts: 2147483647, DELAY
          backoffLimit: 0, parallelism: 1 => literal: false
          backoffLimit: 0, completions: 1, parallelism: 5 => literal: false
          completions: 3 => maxAttempts: 7, DELAY, maxFailedTasks: 6, parallelism: {withCount: 3, maxRunning: 1}
          backoffLimit: 0, completions: 3, parallelism: 9 => maxFailedTasks: 0, parallelism: {withCount: 3}
          backoffLimit: 0, parallelism: 4 => maxFailedTasks: 0, parallelism: {withCount: 4, completionStrategy: WorkQueue}
          backoffLimit: 0, completionMode: Indexed => parallelism: {withCount: 1, completionIndex: true}
          completionMode: Indexed, completions: 4, parallelism: 4, backoffLimitPerIndex: 1 => maxAttempts: 2, DELAY, parallelism: {withCount: 4, maxFailedIndexes: 4, completionIndex: true}
          completionMode: Indexed, completions: 4, parallelism: 4, backoffLimitPerIndex: 0, backoffLimit: 3, maxFailedIndexes: 2, successPolicy: {rules: [{succeededCount: 2}]} => maxFailedTasks: 3, parallelism: {withCount: 4, maxFailedIndexes: 2, completionIndex: true, successRules: [{succeededCount: 2}]}
          backoffLimit: 0, podFailurePolicy: {rules: [{action: Ignore, onPodConditions: [{type: DisruptionTarget}]}]} => DELAY, failureRules: [{action: Ignore, onPodConditions: [{type: DisruptionTarget}]}]
          """)
  void theJobSpecKeepsItsMeaning(String kubernetes, String ours) {
    String job = ours.replace("DELAY", "retryDelaySeconds: 10, retryBackoff: {}");
    assertThat(spec(withJob(kubernetes)).job())
        .isEqualTo(
            spec(jobConfig(
                    "job: {pendingTimeoutSeconds: 0, taskTemplate: {pod: {spec: {"
                        + POD
                        + "}}}, "
                        + job
                        + "}"))
                .job());
  }

  @Test
  void underOnFailureTheLimitCountsRestartsToo() {
    JobSpec job = spec(withJob("backoffLimit: 2").replace("Never", "OnFailure")).job();
    assertThat(job.maxRestarts()).isEqualTo(2);
    assertThat(job.maxAttempts()).isEqualTo(3);
  }

  @Test
  void textThatLooksLikeAVariableStaysText() {
    assertThat(spec(CRON_JOB.replace("café", "${job.name} ${option.x}")).job().literal()).isTrue();
    assertThat(spec(CRON_JOB.replace("café", "${HOME}")).job().literal()).isFalse();
  }

  @Test
  void whatAServerAddsIsInertAndALiveOriginalDrawsOneWarning() {
    String dump =
        CRON_JOB
                .replace(
                    "  name: report\n",
                    """
                  name: report
                  uid: 5f1c
                  resourceVersion: "7"
                  generation: 2
                  creationTimestamp: "2026-01-01T00:00:00Z"
                  managedFields: [{manager: kubectl, fieldsV1: {"f:spec": {}}}]
                  annotations: {kubectl.kubernetes.io/last-applied-configuration: "{}"}
                """)
                .replace(
                    "  jobTemplate:\n", "  jobTemplate:\n    metadata: {creationTimestamp: null}\n")
                .replace(
                    "      template:\n",
                    "      template:\n        metadata: {creationTimestamp: null, name: x}\n")
            + "status: {lastScheduleTime: \"2026-01-02T00:00:00Z\"}\n";
    assertThat(valid(dump).manifest()).isEqualTo(valid(CRON_JOB).manifest());
    assertThat(warnings(dump)).containsExactly(ManifestReader.ORIGINALS_KEEP_FIRING);
    assertThat(warnings(dump.replace("  schedule:", "  suspend: true\n  schedule:"))).isEmpty();
    assertThat(warnings(CRON_JOB + "status: {}\n")).isEmpty();
  }

  @Test
  void aCronJobThatIsBeingDeletedDoesNotComeBackToLife() {
    assertThat(
            spec(cronJob(
                    "deletionTimestamp: '2026-01-01T00:00:00Z'", "schedule: '@daily'", "", POD))
                .schedule()
                .disabled())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          schedule: 30 2 * * *, timeZone: Europe/Berlin => spec.schedule: has a slot in the hour when the clocks change
          schedule: CRON_TZ=America/New_York 30 1 * * 0 => spec.schedule: has a slot in the hour when the clocks change
          schedule: "@every 1h" => spec.schedule: counts from when it is applied
          schedule: "@daily", concurrencyPolicy: Replace => spec.concurrencyPolicy: the new Job starts once
          schedule: "@daily", startingDeadlineSeconds: 0 => spec.startingDeadlineSeconds: 0 never fires
          schedule: "@daily", failedJobsHistoryLimit: 5000 => spec.failedJobsHistoryLimit: is lowered
          """)
  void aDifferenceDrawsAWarning(String spec, String warning) {
    assertThat(warnings(withSpec(spec))).singleElement().asString().startsWith(warning);
  }

  @Test
  void aScheduleThatNoClockChangeTouchesDrawsNoWarning() {
    for (String schedule :
        List.of("30 * * * *", "30 */2 * * *", "0 3 * * *", "30 2 * * 1", "@hourly", "@daily")) {
      assertThat(warnings(withSpec("timeZone: Europe/Berlin, schedule: '" + schedule + "'")))
          .as(schedule)
          .isEmpty();
    }
  }

  @Test
  void whatOnlyTheJobControllerDidDrawsAWarning() {
    String pod =
        "containers: [{name: a, image: b, env: [{name: J, valueFrom: {fieldRef: {fieldPath: \"metadata.labels['job-name']\"}}}]}]";
    String text =
        cronJob(
            "ownerReferences: [{name: x}], finalizers: [a/b]",
            "schedule: '@daily'",
            "podReplacementPolicy: TerminatingOrFailed",
            pod);
    assertThat(valid(text).warnings())
        .extracting(warning -> warning.field().replaceAll(".*\\.", ""))
        .containsExactlyInAnyOrder(
            "ownerReferences", "finalizers", "podReplacementPolicy", "restartPolicy", "valueFrom");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          suspend: true => suspend: each Job would wait
          managedBy: example.com/other => managedBy: hands the Jobs
          parallelism: 0 => parallelism: 0 makes Jobs that run no Pod
          completions: 10001 => completions: must be at most 10000
          completionMode: Indexed, parallelism: 2 => completions: is required
          backoffLimitPerIndex: 1 => backoffLimitPerIndex: needs completionMode: Indexed
          backofLimit: 1 => backofLimit: unknown field; did you mean "backoffLimit"?
          concurrencyPolicy: Forbid => concurrencyPolicy: unknown field; did you mean spec.concurrencyPolicy?
          podFailurePolicy: {rules: [{action: FailJob, onExitCodes: {containerName: mian, operator: In, values: [1]}}]} => podFailurePolicy.rules[0].onExitCodes.containerName: the task has no container
          """)
  void whatCannotBeHonouredIsRefusedAtTheCronJobsOwnField(String job, String fault) {
    assertThat(fault(withJob(job))).startsWith("spec.jobTemplate.spec." + fault);
  }
}
