package dev.detent.api;

import static dev.detent.api.Installation.manifest;
import static dev.detent.api.Installation.path;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.Condition;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigList;
import dev.detent.api.model.JobList;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.JobPhase;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Installation.Extension.class)
class CommandsTest {
  private final Installation detent;
  private final Client api;

  CommandsTest(Installation detent) {
    this.detent = detent;
    this.api = detent.api();
  }

  private CommandReply order(String key, String command, String body) {
    return api.post(path(key) + "/" + command, body).as(CommandReply.class);
  }

  @Test
  void aRunTakesOptionsAndARepeatDoesNothingMore() {
    api.apply(
        manifest("run/a", "options: [{name: region, type: Select, select: {values: [eu, us]}}]"));
    String body = "{\"id\": \"once\", \"optionTexts\": {\"region\": \"us\"}}";

    CommandReply first = order("run/a", "run", body);
    CommandReply second = order("run/a", "run", body);

    assertThat(second.repeated()).isTrue();
    assertThat(api.get(path("run/a")).as(JobConfigDetail.class).jobs())
        .extracting(Job::name, Job::options)
        .containsExactly(tuple(first.jobs().get(0), Map.of("region", "us")));
    assertThat(api.post(path("run/a") + "/run", "optionValues: {region: mars}").refused(422))
        .contains("region", "mars");
  }

  @Test
  void aBadCommandIsRefusedWithItsField() {
    String a = path("bad/a");
    assertThat(api.post(a + "/run", "").refused(404)).isEqualTo("there is no JobConfig bad/a");
    assertThat(api.post(a + "/pause", "{\"notes\": \"x\"}").refused(400)).startsWith("notes:");
    assertThat(api.post(a + "/pause", "{\"type\": \"Run\"}").refused(400)).startsWith("type:");
    assertThat(api.post(a + "/backfill", "{\"from\": \"then\"}").refused(400))
        .contains("from:", "to:");
    assertThat(api.post(a + "/run", "{\"id\":").refused(400)).isNotBlank();
    assertThat(api.post(a + "/kill?job=one", "").refused(400)).startsWith("job:");
    assertThat(api.send("DELETE", a + "?dryRun=true", "").refused(400)).startsWith("dryRun:");
  }

  @Test
  void pausesResumesBackfillsAndDeletes() {
    api.apply(manifest("life/a", "schedule: {expression: '@yearly'}"));

    order("life/a", "pause", new String(Json.bytes(new Command.Pause("p", "moving")), UTF_8));
    assertThat(api.get(path("life/a")).as(JobConfigDetail.class).status().conditions())
        .containsEntry(Condition.PAUSED, "moving");
    assertThat(order("life/a", "resume", "").nextSlot()).isAfter(Instant.now());
    assertThat(
            order("life/a", "backfill", "{from: 2020-01-01T00:00:00Z, to: 2022-01-01T00:00:00Z}")
                .jobs())
        .hasSize(3);
    assertThat(order("life/a", "kill", "").jobs()).hasSize(3);
    assertThat(api.send("DELETE", path("life/a"), "").as(CommandReply.class).message())
        .isEqualTo("deleted");
    api.get(path("life/a")).refused(404);
    api.send("DELETE", path("life/a"), "").refused(404);
  }

  @Test
  void aJobIsFoundAndKilledByANameThatSaysNothingOfItsJobConfig() {
    Job other = detent.run("named/a");
    order("named/a", "run", "job: anything");
    Client stranger = detent.strangerTo("named/a");
    String job = "namespaces/named/jobs/anything";

    assertThat(stranger.post(job + "/kill", "").as(CommandReply.class).jobs())
        .containsExactly("anything");
    assertThat(stranger.get(job).as(Job.class).phase()).isEqualTo(JobPhase.STOPPING);
    assertThat(stranger.get(path(other)).as(Job.class).phase()).isEqualTo(JobPhase.PENDING);
    assertThat(api.send("DELETE", job, "").refused(409)).contains("belongs to the JobConfig a");

    api.apply(manifest("named/b"));
    order("named/b", "run", "job: anything");
    assertThat(api.get(job).refused(409)).contains("[a, b]");
    assertThat(api.get(job + "?jobConfig=b").as(Job.class).jobConfig()).isEqualTo("b");
  }

  @Test
  void aJobOfItsOwnIsListedAndDeletedButIsNoJobConfig() {
    api.apply(manifest("own/solo").replace("JobConfig", "Job"));

    assertThat(api.get("namespaces/own/jobconfigs").as(JobConfigList.class).items()).isEmpty();
    assertThat(api.get("namespaces/own/jobs").as(JobList.class).items())
        .extracting(Job::name, Job::jobConfig)
        .containsExactly(tuple("solo", null));
    api.send("DELETE", "namespaces/own/jobs/solo", "").as(CommandReply.class);
    assertThat(api.get("namespaces/own/jobs/solo").refused(404))
        .isEqualTo("there is no Job own/solo");
  }
}
