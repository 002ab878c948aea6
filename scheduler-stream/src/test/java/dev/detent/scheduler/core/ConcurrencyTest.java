package dev.detent.scheduler.core;

import static dev.detent.scheduler.core.Story.at;
import static dev.detent.scheduler.core.Story.nameAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.schemas.Limits;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import org.junit.jupiter.api.Test;

class ConcurrencyTest {
  private static Story minutely(String concurrency) {
    return new Story("10:00:30")
        .apply("schedule: {expression: '* * * * *'}, concurrency: {" + concurrency + "}");
  }

  @Test
  void forbidSkipsUntilTheJobHasEndedAndNamesIt() {
    Story story = minutely("policy: Forbid").runTo("10:02:30").endLast().runTo("10:03");

    assertThat(story.startedSlots()).containsExactly(at("10:01"), at("10:03"));
    assertThat(story.skips())
        .extracting(Event.Skipped::message)
        .containsExactly(nameAt("10:01") + " is still running, and the policy is Forbid");
  }

  @Test
  void maxConcurrencyRaisesTheLimit() {
    assertThat(minutely("policy: Forbid, maxConcurrency: 2").runTo("10:05").startedSlots())
        .containsExactly(at("10:01"), at("10:02"));
  }

  @Test
  void aKilledJobKeepsItsPlaceUntilItHasEnded() {
    Story story = minutely("policy: Forbid").runTo("10:01:30");
    story.obey(new Command.Kill("k", nameAt("10:01")));

    assertThat(story.runTo("10:02:30").endLast().runTo("10:03").startedSlots())
        .containsExactly(at("10:01"), at("10:03"));
  }

  @Test
  void postponeKeepsOnlyTheLatestSlot() {
    Story story = minutely("policy: Postpone").runTo("10:04:30").endLast();

    assertThat(story.startedSlots()).containsExactly(at("10:01"), at("10:04"));
    assertThat(story.skips())
        .extracting(Event.Skipped::first, Event.Skipped::reason)
        .containsExactly(
            tuple(at("10:02"), SkipReason.SUPERSEDED), tuple(at("10:03"), SkipReason.SUPERSEDED));
  }

  @Test
  void afterAnOutagePostponeStartsTheNewestSlotAndNotTheOneThatWaited() {
    Story story =
        minutely("policy: Postpone").runTo("10:02:30").jumpTo("10:30:30").endLast().wake();

    assertThat(story.startedSlots()).containsExactly(at("10:01"), at("10:30"));
    assertThat(story.state.queue()).isEmpty();
  }

  @Test
  void aPostponedSlotIsGivenUpAtItsDeadline() {
    Story story =
        new Story("10:00:30")
            .apply(
                "schedule: {expression: '* * * * *', startingDeadlineSeconds: 20}, concurrency: {policy: Postpone}")
            .runTo("10:02:30")
            .endLast();

    assertThat(story.startedSlots()).containsExactly(at("10:01"));
    assertThat(story.skips())
        .extracting(Event.Skipped::at, Event.Skipped::reason)
        .containsExactly(tuple(at("10:02:21"), SkipReason.STARTING_DEADLINE));
  }

  @Test
  void threeWaitInOrderAndTheOthersAreSkipped() {
    Story story =
        minutely("policy: Enqueue, maxQueued: 3")
            .runTo("10:11:30")
            .endLast()
            .endLast()
            .endLast()
            .endLast();

    assertThat(story.startedSlots())
        .containsExactly(at("10:01"), at("10:02"), at("10:03"), at("10:04"));
    assertThat(story.skips()).hasSize(7).allMatch(skip -> skip.reason() == SkipReason.QUEUE_FULL);
  }

  @Test
  void aSlotWaitsForAManualRun() {
    Story story = minutely("policy: Enqueue");
    story.run();

    assertThat(story.runTo("10:01:30").starts()).hasSize(1);
    assertThat(story.endLast().starts())
        .extracting(Invocation.Start::trigger)
        .containsExactly(Trigger.MANUAL, Trigger.SCHEDULE);
  }

  @Test
  void replaceKillsOnceAndStartsOnlyAfterTheEndHoweverTheJobEnded() {
    Story story = minutely("policy: Replace").runTo("10:03:30");
    assertThat(story.invocations(Invocation.Kill.class))
        .extracting(Invocation.Kill::job)
        .containsExactly(nameAt("10:01"));
    assertThat(story.starts()).hasSize(1);

    Invocation.Start old = story.starts().get(0);
    story.end(old, JobPhase.SUCCEEDED).end(old, JobPhase.KILLED);

    assertThat(story.startedSlots()).containsExactly(at("10:01"), at("10:03"));
    assertThat(story.events(Event.Finished.class))
        .extracting(Event.Finished::result)
        .containsExactly(JobPhase.SUCCEEDED);
  }

  @Test
  void replaceKillsOnlyTheOldestOfSeveral() {
    Story story = minutely("policy: Replace, maxConcurrency: 2").runTo("10:03:30");

    assertThat(story.invocations(Invocation.Kill.class))
        .extracting(Invocation.Kill::job)
        .containsExactly(nameAt("10:01"));
  }

  @Test
  void looseningThePolicyStartsWhatWaitsUnderTheNewManifest() {
    Story story = minutely("policy: Enqueue").runTo("10:02:30");
    story.apply(
        "schedule: {expression: '* * * * *'}, job: {maxAttempts: 7, taskTemplate: {process: {command: ['true']}}}");

    assertThat(story.starts())
        .extracting(start -> start.spec().maxAttempts())
        .containsExactly(1, 7);
  }

  @Test
  void withNoExecutorTheStateStopsGrowingAndSaysWhy() {
    Story story =
        new Story("10:00").apply("schedule: {expression: '* * * * * * *'}").runTo("10:16:50");

    assertThat(story.state.active()).hasSize(Limits.ACTIVE_JOBS);
    assertThat(story.skips())
        .hasSize(10)
        .allMatch(skip -> skip.reason() == SkipReason.TOO_MANY_ACTIVE);
  }
}
