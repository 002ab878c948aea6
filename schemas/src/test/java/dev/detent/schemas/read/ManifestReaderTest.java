package dev.detent.schemas.read;

import static dev.detent.schemas.read.Samples.CRON_JOB;
import static dev.detent.schemas.read.Samples.FULL;
import static dev.detent.schemas.read.Samples.PROCESS;
import static dev.detent.schemas.read.Samples.converted;
import static dev.detent.schemas.read.Samples.documents;
import static dev.detent.schemas.read.Samples.fault;
import static dev.detent.schemas.read.Samples.jobConfig;
import static dev.detent.schemas.read.Samples.problems;
import static dev.detent.schemas.read.Samples.read;
import static dev.detent.schemas.read.Samples.spec;
import static dev.detent.schemas.read.Samples.tree;
import static dev.detent.schemas.read.Samples.valid;
import static dev.detent.schemas.read.Samples.warnings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestReaderTest {
  @Test
  void theShortestManifestGetsEveryDefault() {
    JobConfig.Spec spec =
        spec(jobConfig("schedule: {expression: \" 0  9\t* * * \"}, job: {" + PROCESS + "}"));
    assertThat(spec.schedule())
        .isEqualTo(
            new ScheduleSpec(
                List.of("0 9 * * *"),
                "UTC",
                false,
                null,
                null,
                null,
                ScheduleSpec.CatchUpSpec.DEFAULT));
    assertThat(spec.concurrency()).isEqualTo(new Concurrency(Concurrency.Policy.ALLOW, 1, 20));
    assertThat(spec.history()).isEqualTo(new HistoryLimits(3, 1, null));
    assertThat(spec.job().maxAttempts()).isEqualTo(1);
    assertThat(spec.job().pendingTimeoutSeconds()).isEqualTo(900);
  }

  @Test
  void everyFieldIsReadAndWrittenBack() {
    assertThat(converted(FULL)).isEqualTo(tree(FULL.replace("09:00:00+09:00", "00:00:00Z")));
    assertThat(warnings(FULL)).isEmpty();
  }

  @Test
  void everyFaultIsReportedInOneGoWithItsLine() {
    String text =
        """
        apiVersion: detent.dev/v1
        kind: JobConfig
        metadata: {name: a}
        spec:
          schedule:
            expression: 0 25 * * *
            timezone: UTC
          concurrency: {policy: forbid}
          maxAttempts: 2
          job:
            runningTimeoutSeconds: -1
            taskTemplate: {process: {command: [sleep, 5]}}
        """;
    assertThat(problems(text).stream().map(problem -> problem.line() + " " + problem))
        .containsExactly(
            "6 spec.schedule.expression: hour 25 is outside 0-23",
            "7 spec.schedule.timezone: unknown field; did you mean \"timeZone\"?",
            "8 spec.concurrency.policy: \"forbid\" is not one of Allow, Forbid, Postpone, Enqueue, Replace; did you mean \"Forbid\"?",
            "9 spec.maxAttempts: unknown field; did you mean spec.job.maxAttempts?",
            "11 spec.job.runningTimeoutSeconds: must be 0 or more, but is -1",
            "12 spec.job.taskTemplate.process.command[1]: expected text, but YAML reads this as the number 5; put it in quotes");
    assertThat(((Reading.Invalid) read(text)).key()).isEqualTo(new Key("default", "a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          schedule: "@daily" => spec.schedule: expected a map, such as {expression: "@daily"}
          schedule: {} => spec.schedule.expression: is required
          schedule: {expression: "@daily", expressions: ["@hourly"]} => spec.schedule: has both
          schedule: {expressions: ["@daily", "@every 1m"]} => spec.schedule.expressions: "
          schedule: {expression: "{{ .Values.cron }}"} => spec.schedule.expression: {{ }} looks like an unrendered Helm
          schedule: {expression: "@daily", timeZone: Mars/Base} => spec.schedule.timeZone: unknown time zone
          schedule: {expression: "@daily", notBefore: 2027-01-01} => spec.schedule.notBefore: "2027-01-01" is not a time
          schedule: {expression: "@daily", notBefore: "2027-01-02T00:00:00Z", notAfter: "2027-01-01T00:00:00Z"} => spec.schedule.notAfter: is earlier
          schedule: {expression: "@daily", disabled: "true"} => spec.schedule.disabled: expected true or false
          schedule: {expression: "@daily"}, options: [{name: a, type: String, required: true}] => spec.options[0].required: option "a" is required
          options: [{name: a, type: Select, select: {values: [1]}}] => spec.options[0].select.values[0]: expected text
          options: [{name: a, type: Bool, string: {}}] => spec.options[0].string: belongs to a String option
          concurrency: {maxQueued: 1001} => spec.concurrency.maxQueued: must be at most 1000
          history: {failed: "2"} => spec.history.failed: expected a whole number, without quotes
          history: [] => spec.history: expected a map of fields, but found a list
          """)
  void aBadSpecIsRefusedOnceAtItsField(String entries, String fault) {
    assertThat(fault(jobConfig(entries + ", job: {" + PROCESS + "}"))).startsWith(fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          maxAttempts: 0 => maxAttempts: must be 1 or more
          labels: {a: "b c"} => labels.a: "b c" is not a label's value
          parallelism: {} => parallelism: needs exactly one
          parallelism: {withCount: 10001} => parallelism.withCount: must be at most 10000
          parallelism: {withMatrix: {a: &v [a, b, c, d, e, f, g], b: *v, c: *v, d: *v, e: *v}} => parallelism: makes more than
          parallelism: {withCount: 3, successRules: [{succeededIndexes: 1-3}]} => parallelism.successRules[0].succeededIndexes: "1-3" is not
          failureRules: [{action: Ignore}] => failureRules[0]: needs exactly one
          failureRules: [{action: Ignore, onExitCodes: {operator: In, values: [0]}}] => failureRules[0].onExitCodes.values: 0 is no failure
          """)
  void aBadJobIsRefusedOnceAtItsField(String entries, String fault) {
    assertThat(fault(jobConfig("job: {" + entries + ", " + PROCESS + "}")))
        .startsWith("spec.job." + fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          containers: [] => containers: needs at least one
          containers: [{name: a}] => containers[0].image: is required
          containers: [{image: b}] => containers[0].name: is required
          containers: [{name: a, image: "{{ .Values.image }}"}] => containers[0].image: {{ }} looks like
          containers: [{name: a, image: b}], restartPolicy: Always => restartPolicy: a Pod that restarts Always
          containers: [{name: a, image: b, env: [{name: A, value: no}]}] => containers[0].env[0].value: expected text
          containers: [{name: a, image: b, args: ["${job.nmae}"]}] => containers[0].args[0]: ${job.nmae} is not a variable
          """)
  void aPodThatCanNeverRunIsRefused(String entries, String fault) {
    assertThat(fault(jobConfig("job: {taskTemplate: {pod: {spec: {" + entries + "}}}}")))
        .startsWith("spec.job.taskTemplate.pod.spec." + fault);
  }

  @Test
  void aPodFieldThatLooksMisspeltPassesWithAWarning() {
    String text =
        jobConfig(
            "job: {taskTemplate: {pod: {spec: {containers: [{name: a, image: b, comand: [c]}]}}}}");
    assertThat(warnings(text)).singleElement().asString().endsWith("did you mean \"command\"?");
    assertThat(converted(text).findValue("comand")).hasSize(1);
  }

  @Test
  void aMergeThatKubectlWouldReadDifferentlyDrawsAWarning() {
    String late = jobConfig("history: {failed: 2, <<: {failed: 5}}, job: {" + PROCESS + "}");
    assertThat(spec(late).history().failed()).isEqualTo(2);
    assertThat(warnings(late)).singleElement().asString().contains("kubectl takes the merged one");
    assertThat(warnings(jobConfig("history: {<<: {failed: 5}, failed: 2}, job: {" + PROCESS + "}")))
        .isEmpty();
  }

  @Test
  void aScheduleThatNeverFiresDrawsAWarning() {
    assertThat(warnings(jobConfig("schedule: {expression: 0 0 30 2 *}, job: {" + PROCESS + "}")))
        .singleElement()
        .asString()
        .contains("never fire");
    assertThat(warnings(jobConfig("schedule: {expression: triggered}, job: {" + PROCESS + "}")))
        .isEmpty();
  }

  @Test
  void theNamespaceAskedForFillsInButNeverOverrides() {
    assertThat(
            ((Reading.Valid) ManifestReader.read(documents(CRON_JOB).get(0), "other")).manifest())
        .extracting(manifest -> ((JobConfig) manifest).key())
        .isEqualTo(new Key("other", "report"));
    assertThat(((Reading.Invalid) ManifestReader.read(documents(FULL).get(0), "other")).problems())
        .extracting(Problem::field)
        .containsExactly("metadata.namespace");
    assertThat(ManifestReader.readRecord(FULL.getBytes(UTF_8), "other")).isEqualTo(valid(FULL));
  }

  @ParameterizedTest
  @CsvSource({
    "v1, ConfigMap, true",
    "batch/v1, Job, true",
    "batch.volcano.sh/v1alpha1, CronJob, true",
    "batch/v1, Cronjob, false",
    "batch/v2, CronJob, false",
    "v1, CronJob, false",
    "detent.dev/v2, JobConfig, false",
    "detent.dev/v1, Schedule, false",
    "execution.furiko.io/v1, Job, false",
    "'', JobConfig, false",
    "v1, '', false"
  })
  void otherKindsAreSkippedButSlipsInOursAreRefused(
      String apiVersion, String kind, boolean skipped) {
    assertThat(read("{apiVersion: '%s', kind: '%s'}".formatted(apiVersion, kind)))
        .isInstanceOf(skipped ? Reading.Ignored.class : Reading.Invalid.class);
  }

  @Test
  void aRecordHoldsExactlyOneDocument() {
    assertThat(fault("# nothing")).isEqualTo("the value is empty");
    assertThat(fault(CRON_JOB + "---\n" + CRON_JOB)).startsWith("expected one document");
  }

  @Test
  void aManifestMustFitARecord() {
    assertThat(fault(CRON_JOB.replace("echo", "echo " + "x ".repeat(Limits.MANIFEST_BYTES / 2))))
        .contains("more than a manifest's limit of 524288");
  }

  @Test
  void aTreeFromNoFileHasNoLines() {
    Reading reading = ManifestReader.read(Document.of(tree(jobConfig(""))), null);
    assertThat(((Reading.Invalid) reading).problems())
        .containsExactly(new Problem("spec.job", "is required"));
  }
}
