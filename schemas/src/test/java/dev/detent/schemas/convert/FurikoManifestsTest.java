package dev.detent.schemas.convert;

import static dev.detent.schemas.read.Samples.converted;
import static dev.detent.schemas.read.Samples.fault;
import static dev.detent.schemas.read.Samples.spec;
import static dev.detent.schemas.read.Samples.tree;
import static dev.detent.schemas.read.Samples.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FurikoManifestsTest {
  private static String template(String argument) {
    return "taskTemplate: {pod: {spec: {containers: [{name: a, image: b, args: ['"
        + argument
        + "']}]}}}";
  }

  private static String config(String expression, String job) {
    return ("{apiVersion: execution.furiko.io/v1alpha1, kind: JobConfig, metadata: {name: a}, spec: {concurrency: {policy: Forbid},"
            + " schedule: {cron: {expression: '%s', timezone: UTC+8}}, template: {spec: {%s}}}}")
        .formatted(expression, job);
  }

  private static String job(String spec) {
    return "{apiVersion: execution.furiko.io/v1alpha1, kind: Job, metadata: {generateName: a-}, spec: {"
        + spec
        + "}}";
  }

  @Test
  void sixFieldsEndInAYearAndTheControllersDefaultsCarryOver() {
    String text = config("H 9 * * * *", "forbidTaskForceDeletion: true, " + template("x"));
    assertThat(converted(text).get("spec"))
        .isEqualTo(
            tree(
                """
                schedule: {expression: 0 H 9 * * * *, timeZone: UTC+8, startingDeadlineSeconds: 300, catchUp: {policy: All, limit: 5}}
                concurrency: {policy: Forbid}
                history: {successful: 100, failed: 100, ttlSeconds: 3600}
                job: {forbidForceDeletion: true, %s}
                """
                    .formatted(template("x"))));
    assertThat(warnings(text)).isEmpty();
  }

  @Test
  void bothSpellingsOfThePendingTimeOutWork() {
    for (String name : List.of("pendingTimeoutSeconds", "taskPendingTimeoutSeconds")) {
      assertThat(
              spec(config("@daily", name + ": 5, " + template("x"))).job().pendingTimeoutSeconds())
          .isEqualTo(5);
    }
  }

  @Test
  void aQuirkOfFurikosSchedulesDrawsAWarning() {
    assertThat(warnings(config("0 0 * * 5-7", template("x"))))
        .singleElement()
        .asString()
        .startsWith("spec.schedule.cron.expression: A weekday range");
  }

  @Test
  void theRetryIndexDrawsAWarning() {
    assertThat(warnings(config("@daily", template("${task.retry_index}"))))
        .singleElement()
        .asString()
        .contains("args[0]: ${task.retry_index} counts from 1");
  }

  @Test
  void aVariableThatFurikoLeavesEmptyIsLeftEmpty() {
    String text = config("@daily", template("a${option.gone}b ${job.name} ${HOME}"));
    assertThat(converted(text).findValue("args").get(0).asText())
        .isEqualTo("ab ${job.name} ${HOME}");
    assertThat(warnings(text))
        .singleElement()
        .asString()
        .contains("left empty, as in Furiko: ${option.gone}");
  }

  @Test
  void aFaultyOptionIsNamedByFurikosOwnPath() {
    String text =
        config("@daily", template("x"))
            .replace("concurrency:", "option: {options: [{name: a, type: Select}]}, concurrency:");
    assertThat(fault(text))
        .isEqualTo("spec.option.options[0].select.values: needs at least one value");
  }

  @Test
  void optionValuesMayBeAMapOrTextThatHoldsOne() {
    for (String values :
        List.of("{a: '1', b: true}", "'{\"a\": \"1\", \"b\": true}'", "\"a: '1'\\nb: yes\"")) {
      String text =
          job(
              "configName: c, startPolicy: {concurrencyPolicy: Enqueue, startAfter: '2027-01-01T08:00:00+08:00'}, optionValues: "
                  + values);
      assertThat(converted(text).get("spec"))
          .isEqualTo(
              tree(
                  "{configName: c, optionValues: {a: '1', b: true}, startAfter: '2027-01-01T00:00:00Z', concurrencyPolicy: Enqueue}"));
    }
    assertThat(fault(job("configName: c, optionValues: plain")))
        .startsWith("spec.optionValues: does not hold");
  }

  @Test
  void aJobOfItsOwnKeepsTheVariablesThatItsSubstitutionsName() {
    String text =
        job("substitutions: {option.who: me}, template: {" + template("${option.who}") + "}");
    assertThat(converted(text).get("spec"))
        .isEqualTo(
            tree(
                "{substitutions: {option.who: me}, ttlSeconds: 3600, job: {"
                    + template("${option.who}")
                    + "}}"));
    assertThat(warnings(text)).isEmpty();
  }

  @Test
  void aTimedKillIsRefused() {
    assertThat(fault(job("configName: c, killTimestamp: '2027-01-01T00:00:00Z'")))
        .startsWith("spec.killTimestamp:");
  }
}
