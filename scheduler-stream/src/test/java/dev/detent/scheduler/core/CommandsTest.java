package dev.detent.scheduler.core;

import static dev.detent.scheduler.core.Story.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String DAILY = "schedule: {expression: '0 6 * * *'}";
  private static final String REGION =
      "options: [{name: region, type: Select, select: {values: [eu, us], default: eu}}]";

  private static Command.Run run(
      String id, String job, Map<String, String> options, Instant startAfter, JobSpec spec) {
    return new Command.Run(
        id, job, Map.of(), options, Map.of(), startAfter, null, null, Map.of(), Map.of(), spec);
  }

  private static String refusal(Event.Answer answer) {
    return ((Event.Rejected) answer).problems().get(0).toString();
  }

  @Test
  void aRunWhilePausedIsOneManualJobAndLeavesTheScheduleAlone() {
    Story story = new Story("05:00").apply(DAILY);
    story.obey(new Command.Pause("p", null));
    story.run();

    assertThat(story.runTo("07:00").starts())
        .extracting(Invocation.Start::trigger)
        .containsExactly(Trigger.MANUAL);
    assertThat(story.state.pause()).isNotNull();
  }

  @Test
  void aRepeatedCommandDoesNothingMoreAndNamesTheSameJob() {
    Story story = new Story("05:00").apply(DAILY);
    var first = (Event.CommandAccepted) story.obey(Command.Run.of("x"));
    story.obey(new Command.Pause("p", null));
    story.obey(new Command.Resume("r"));
    story.obey(new Command.Pause("p", null));
    var second = (Event.CommandAccepted) story.endLast().obey(Command.Run.of("x"));

    assertThat(story.starts()).hasSize(1);
    assertThat(story.state.pause()).isNull();
    assertThat(second.repeated()).isTrue();
    assertThat(second.jobs()).isEqualTo(first.jobs()).containsExactly(story.starts().get(0).job());
  }

  @Test
  void aRefusedRunChangesNothingAndMayBeSentAgain() {
    Story story = new Story("05:00").apply(REGION);
    State before = story.state;

    assertThat(refusal(story.obey(run("x", null, Map.of("region", "mars"), null, null))))
        .startsWith("optionValues.region: ");
    assertThat(story.state).isEqualTo(before);
    assertThat(story.jobs).isEmpty();

    story.obey(run("x", null, Map.of("region", "us"), null, null));
    story.run();
    assertThat(story.starts())
        .extracting(start -> start.options().get("region"))
        .containsExactly("us", "eu");
  }

  @Test
  void aRunUnderForbidIsRefusedWhileAJobIsGoing() {
    Story story =
        new Story("05:00").apply(DAILY + ", concurrency: {policy: Forbid}").runTo("06:00");

    assertThat(refusal(story.run()))
        .isEqualTo(Story.nameAt("06:00") + " is still running, and the policy is Forbid");
  }

  @Test
  void aRunForLaterBlocksNobodyAndIsNeverLost() {
    Story story = new Story("05:00").apply(DAILY + ", concurrency: {policy: Forbid}");
    story.obey(run("x", "later", Map.of(), at("06:30"), null));

    assertThat(story.runTo("07:00").startedSlots()).containsExactly(at("06:00"));
    assertThat(story.endLast().starts()).extracting(Invocation.Start::job).endsWith("later");
  }

  @Test
  void killingAWaitingRunFinishesItWithoutAnExecutor() {
    Story story = new Story("05:00").apply(REGION);
    story.obey(run("x", "later", Map.of(), at("06:30"), null));
    story.obey(new Command.Kill("k", "later"));

    assertThat(story.runTo("07:00").starts()).isEmpty();
    assertThat(story.jobs.get("later").phase()).isEqualTo(JobPhase.KILLED);
    assertThat(((Event.CommandAccepted) story.obey(new Command.Kill("k2", "later"))).message())
        .isEqualTo("later has already finished");
    assertThat(refusal(story.obey(new Command.Kill("k3", "other"))))
        .isEqualTo("job: default/a has no Job other");
  }

  @Test
  void aNameThatIsTakenOrKeptForSlotsIsRefused() {
    Story story = new Story("05:00").apply(DAILY);
    story.obey(run("x", "mine", Map.of(), null, null));

    assertThat(refusal(story.obey(run("y", "mine", Map.of(), null, null))))
        .isEqualTo("job: there is already a Job mine");
    assertThat(refusal(story.obey(run("z", Story.nameAt("06:00"), Map.of(), null, null))))
        .contains("scheduled Jobs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Allow", "Forbid", "Postpone", "Enqueue, maxQueued: 1", "Replace"})
  void aBackfillLosesNoSlotToAnyPolicy(String policy) {
    Story story = new Story("05:00").apply(DAILY + ", concurrency: {policy: " + policy + "}");
    story.obey(new Command.Backfill("b", at("2027-01-01T06:00:00Z"), at("2027-01-09T00:00:00Z")));
    story.runTo("06:00");
    for (int i = 0; i < story.starts().size(); i++) {
      story.end(story.starts().get(i), JobPhase.SUCCEEDED);
    }

    assertThat(story.starts())
        .filteredOn(start -> start.trigger() == Trigger.BACKFILL)
        .extracting(Invocation.Start::slot)
        .containsExactly(
            at("2027-01-01T06:00:00Z"), at("2027-01-02T06:00:00Z"), at("2027-01-03T06:00:00Z"));
    assertThat(story.invocations(Invocation.Kill.class)).isEmpty();
  }

  @Test
  void aBackfillOverTheLimitIsRefusedWhole() {
    Story story = new Story("05:00").apply(DAILY);

    assertThat(
            refusal(story.obey(new Command.Backfill("b", at("2020-01-01T00:00:00Z"), at("05:00")))))
        .isEqualTo("to: a backfill takes at most 1000 slots, which reach to 2022-09-26T06:00:00Z");
    assertThat(story.starts()).isEmpty();
  }

  @Test
  void aCommandForAnUnknownJobConfigLeavesNoState() {
    Story story = new Story("05:00");

    assertThat(refusal(story.run())).isEqualTo("there is no JobConfig default/a");
    assertThat(refusal(story.obey(new Command.Kill("k", null))))
        .isEqualTo("there is no JobConfig default/a");
    assertThat(story.take(new Input.Delete(null)).last(Event.Rejected.class).notFound()).isTrue();
    assertThat(story.state).isNull();
  }

  @Test
  void aJobOfItsOwnRunsAndIsForgottenAnHourAfterItsEnd() {
    Story story = new Story("05:00");
    story.obey(run("job/a", "a", Map.of(), null, Story.manifest(Story.JOB).spec().job()));
    assertThat(story.starts())
        .extracting(Invocation.Start::job, Invocation.Start::jobConfig)
        .containsExactly(tuple("a", null));

    assertThat(story.runTo("09:00").endLast().runTo("09:59").jobs).containsKey("a");
    assertThat(story.runTo("10:00").state).isNull();
    assertThat(story.jobs).isEmpty();
    assertThat(story.invocations(Invocation.Remove.class)).hasSize(1);
  }
}
