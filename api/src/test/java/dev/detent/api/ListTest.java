package dev.detent.api;

import static dev.detent.api.Installation.manifest;
import static dev.detent.api.Installation.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.Condition;
import dev.detent.api.model.EventList;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigList;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.api.model.Overview;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Installation.Extension.class)
class ListTest {
  private final Installation detent;
  private final Client api;

  ListTest(Installation detent) {
    this.detent = detent;
    this.api = detent.api();
  }

  private static List<JsonNode> everyPage(Client client, String path) {
    List<JsonNode> items = new ArrayList<>();
    String next = "";
    do {
      JsonNode page = client.get(path + "&continue=" + next).as(JsonNode.class);
      assertThat(page.path("items")).isNotEmpty();
      page.path("items").forEach(items::add);
      next = page.path("continue").asText("");
    } while (!next.isEmpty());
    return items;
  }

  private List<String> names(String path) {
    return api.get(path).as(JobConfigList.class).items().stream()
        .map(JobConfigStatus::name)
        .toList();
  }

  @Test
  void eitherSchedulerListsEveryJobConfigInOrderPageByPage() {
    List<String> names = IntStream.range(0, 30).mapToObj(i -> "c" + i).sorted().toList();
    api.apply(names.stream().map(name -> manifest("paged/" + name)).toArray(String[]::new));
    api.apply(manifest("paged-too/c"), manifest("paged2/c"));
    assertThat(names).map(name -> detent.first.owns("paged/" + name)).contains(true, false);

    for (Instance instance : List.of(detent.first, detent.second)) {
      assertThat(everyPage(instance.client(), "namespaces/paged/jobconfigs?limit=6"))
          .map(item -> item.path("name").asText())
          .isEqualTo(names);
      assertThat(everyPage(instance.client(), "jobconfigs?search=PAGED&limit=7")).hasSize(32);
    }
    assertThat(api.get("namespaces/empty/jobconfigs").text()).isEqualTo("{\"items\":[]}");
  }

  @Test
  void selectsByLabelOnEveryInstance() {
    api.apply(
        IntStream.range(0, 8)
            .mapToObj(i -> manifest("labels/c" + i + ", labels: {rank: '" + i + "'}"))
            .toArray(String[]::new));
    assertThat(
            names(
                "namespaces/labels/jobconfigs?labelSelector="
                    + Client.encode("rank>1,rank notin (3,4)")))
        .containsExactly("c2", "c5", "c6", "c7");
  }

  @Test
  void jobsAndEventsArePagedWithinAndAcrossJobConfigs() {
    List<Job> jobs =
        Stream.of("a", "a", "a", "a-b", "c", "c").map(name -> detent.run("many/" + name)).toList();
    detent.report(jobs.get(3), JobPhase.SUCCEEDED, null);

    assertThat(everyPage(api, "namespaces/many/jobs?limit=2"))
        .map(job -> job.path("name").asText())
        .containsExactlyInAnyOrderElementsOf(jobs.stream().map(Job::name).toList());
    assertThat(everyPage(api, "jobs?namespace=many&phase=succeeded")).hasSize(1);
    assertThat(everyPage(api, path("many/a") + "/jobs?limit=1")).hasSize(3);
    assertThat(everyPage(detent.second.client(), "namespaces/many/events?limit=2"))
        .hasSize(16)
        .isEqualTo(everyPage(api, "namespaces/many/events?limit=100"));
  }

  @Test
  void eventsAreChosenByJobAndByTime() {
    detent.run("times/a");
    Job job = detent.run("times/a");
    detent.report(job, JobPhase.SUCCEEDED, null);
    Client stranger = detent.strangerTo("times/a");

    List<Event> events = stranger.get(path(job) + "/events").as(EventList.class).items();
    assertThat(events)
        .hasExactlyElementsOfTypes(
            Event.CommandAccepted.class, Event.Started.class, Event.Finished.class);
    Instant at = events.get(0).at();
    assertThat(
            stranger
                .get(path("times/a") + "/events?since=" + at + "&until=" + at)
                .as(EventList.class)
                .items())
        .isEqualTo(events.subList(0, 2));
    assertThat(api.get(path("times/none") + "/events").refused(404))
        .isEqualTo("there is no JobConfig times/none");
  }

  @Test
  void eachConditionPicksOutItsJobConfigsUntilItIsOver() {
    String yearly = "schedule: {expression: '@yearly'}";
    api.apply(
        manifest("survey/idle", yearly),
        manifest("survey/paused", yearly),
        manifest("survey/mended", yearly),
        manifest("survey/disabled", "schedule: {expression: '@yearly', disabled: true}"));
    api.post(path("survey/paused") + "/pause", "");
    detent.run("survey/running");
    detent.report(detent.run("survey/mended"), JobPhase.FAILED, null);
    awaitSurvey("Paused", "disabled", "paused");
    awaitSurvey("Running", "running");
    awaitSurvey("Failing", "mended");

    detent.report(detent.run("survey/mended"), JobPhase.SUCCEEDED, null);
    awaitSurvey("Failing");
  }

  private void awaitSurvey(String condition, String... expected) {
    await()
        .untilAsserted(
            () ->
                assertThat(names("namespaces/survey/jobconfigs?condition=" + condition))
                    .containsExactly(expected));
  }

  @Test
  void aFailingJobConfigIsCountedPickedOutAndExplained() {
    int before = api.get("overview").as(Overview.class).jobConfigs();
    detent.report(detent.run("health/bad"), JobPhase.FAILED, "exit code 3");
    detent.report(detent.run("health/good"), JobPhase.SUCCEEDED, null);

    await()
        .untilAsserted(
            () ->
                assertThat(names("namespaces/health/jobconfigs?condition=Failing"))
                    .containsExactly("bad"));
    Overview overview = detent.second.client().get("overview").as(Overview.class);
    assertThat(overview.jobConfigs()).isEqualTo(before + 2);
    assertThat(overview.failing()).isEqualTo(names("jobconfigs?condition=Failing").size());
    assertThat(
            detent
                .strangerTo("health/bad")
                .get(path("health/bad"))
                .as(JobConfigDetail.class)
                .status()
                .conditions())
        .isEqualTo(Map.of(Condition.FAILING, "exit code 3"));
  }
}
