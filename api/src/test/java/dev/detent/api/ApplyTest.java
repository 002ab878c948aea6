package dev.detent.api;

import static dev.detent.api.Installation.manifest;
import static dev.detent.api.Installation.path;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.api.model.ApplyReply;
import dev.detent.api.model.ApplyReply.Outcome;
import dev.detent.api.model.ApplyReply.Result;
import dev.detent.api.model.EventList;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobList;
import dev.detent.schemas.Problem;
import dev.detent.schemas.message.Event;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Installation.Extension.class)
class ApplyTest {
  private static final String YEARLY = "schedule: {expression: '0 0 1 1 *'}";
  private static final String BAD = "schedule: {expression: '0 25 * * *'}";

  private final Client api;

  ApplyTest(Installation detent) {
    this.api = detent.api();
  }

  private static String job(String metadata, String spec) {
    return "{apiVersion: detent.dev/v1, kind: Job, metadata: {%s}, spec: {%s}}"
        .formatted(metadata, spec);
  }

  @Test
  void eachDocumentGetsItsResultInOrder() {
    List<Result> results =
        api.apply(
            manifest("apply/a"),
            manifest("apply/a"),
            manifest("apply/a", YEARLY),
            manifest("apply/a", BAD),
            "{apiVersion: v1, kind: ConfigMap, metadata: {name: c}}",
            "a: [",
            job("namespace: apply, name: once", "configName: a"),
            job("namespace: apply, name: once", "configName: a"),
            job("namespace: apply, name: orphan", "configName: absent"));

    assertThat(results)
        .map(Result::outcome)
        .containsExactly(
            Outcome.CREATED,
            Outcome.UNCHANGED,
            Outcome.CONFIGURED,
            Outcome.REJECTED,
            Outcome.IGNORED,
            Outcome.REJECTED,
            Outcome.CREATED,
            Outcome.UNCHANGED,
            Outcome.REJECTED);
    assertThat(results.get(2).nextSlot()).isAfter(Instant.now());
    assertThat(results.get(3).problems())
        .containsExactly(new Problem("spec.schedule.expression", "hour 25 is outside 0-23", 28));
    assertThat(results.get(6))
        .extracting(Result::kind, Result::name)
        .containsExactly("Job", "once");
  }

  @Test
  void aRejectionIsAlsoAnEventAndLeavesTheLastGoodVersion() {
    api.apply(manifest("reject/a", YEARLY));
    api.apply(manifest("reject/a", BAD));

    assertThat(api.get(path("reject/a") + "/events").as(EventList.class).items())
        .hasExactlyElementsOfTypes(Event.Accepted.class, Event.Rejected.class);
    assertThat(api.get(path("reject/a") + "?output=yaml").text()).contains("0 0 1 1 *");
  }

  @Test
  void takesAJsonArrayOfCronJobsIntoTheNamespaceAskedFor() {
    String cronJob =
        """
        [{"apiVersion": "batch/v1", "kind": "CronJob", "metadata": {"name": "old"},
          "spec": {"schedule": "@yearly", "concurrencyPolicy": "Forbid", "jobTemplate": {"spec": {"template":
            {"spec": {"restartPolicy": "Never", "containers": [{"name": "m", "image": "i"}]}}}}}}]""";
    api.post("apply?namespace=moved", cronJob).as(ApplyReply.class);

    JobConfigDetail detail = api.get(path("moved/old")).as(JobConfigDetail.class);
    assertThat(detail.manifest().at("/spec/concurrency/policy").asText()).isEqualTo("Postpone");
    assertThat(api.post("apply?namespace=moved&dryRun", cronJob).as(ApplyReply.class).results())
        .map(Result::outcome)
        .containsExactly(Outcome.UNCHANGED);
  }

  @Test
  void aRetryWithTheSameIdMakesNoSecondJobOfAGeneratedName() {
    api.apply(manifest("retry/a"));
    String body = job("namespace: retry, generateName: again-", "configName: a");

    Result first = api.post("apply?id=1", body).as(ApplyReply.class).results().get(0);
    Result second = api.post("apply?id=1", body).as(ApplyReply.class).results().get(0);

    assertThat(second.outcome()).isEqualTo(Outcome.UNCHANGED);
    assertThat(api.get("namespaces/retry/jobs").as(JobList.class).items())
        .map(Job::name)
        .containsExactly(first.name());
  }

  @Test
  void aDryRunNamesTheChangedFieldsAndWritesNothing(Installation detent) {
    api.apply(manifest("dry/a", YEARLY));
    String body =
        String.join(
            "\n---\n",
            manifest("dry/a", "schedule: {expression: '@daily', timeZone: Asia/Tokyo}"),
            manifest("dry/b"),
            manifest("dry/a", BAD),
            job("namespace: dry, name: j", "configName: b"),
            job("namespace: dry, name: k", "configName: b, optionValues: {x: 1}"));

    List<Result> results =
        detent.strangerTo("dry/a").post("apply?dryRun=true", body).as(ApplyReply.class).results();

    assertThat(results)
        .map(Result::outcome)
        .containsExactly(
            Outcome.CONFIGURED,
            Outcome.CREATED,
            Outcome.REJECTED,
            Outcome.CREATED,
            Outcome.REJECTED);
    assertThat(results.get(0).changes())
        .map(c -> c.field() + " " + c.from() + " " + c.to())
        .containsExactly(
            "spec.schedule.expression \"0 0 1 1 *\" \"@daily\"",
            "spec.schedule.timeZone null \"Asia/Tokyo\"");
    // Whatever the dry run had written would be decided before this.
    assertThat(api.apply(manifest("dry/a", YEARLY), manifest("dry/b")))
        .map(Result::outcome)
        .containsExactly(Outcome.UNCHANGED, Outcome.CREATED);
    assertThat(api.get("namespaces/dry/events").as(EventList.class).items()).hasSize(2);
  }
}
