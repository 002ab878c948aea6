package dev.detent.scheduler.core;

import static dev.detent.scheduler.core.Story.nameAt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.schemas.Problem;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetentionTest {
  private static final String MINUTELY = "schedule: {expression: '* * * * *'}";

  private static List<String> removed(Story story) {
    return story.invocations(Invocation.Remove.class).stream().map(Invocation.Remove::job).toList();
  }

  @Test
  void successesAndFailuresAreCountedApartAndTheOldestGoFirst() {
    Story story =
        new Story("10:00:30")
            .apply(MINUTELY + ", history: {successful: 2, failed: 1}")
            .runTo("10:05");
    List<JobPhase> results =
        List.of(
            JobPhase.FAILED,
            JobPhase.SUCCEEDED,
            JobPhase.SUCCEEDED,
            JobPhase.SUCCEEDED,
            JobPhase.KILLED);
    IntStream.range(0, 5).forEach(i -> story.end(story.starts().get(i), results.get(i)));

    assertThat(removed(story)).containsExactly(nameAt("10:02"), nameAt("10:01"));
    assertThat(story.jobs).containsOnlyKeys(nameAt("10:03"), nameAt("10:04"), nameAt("10:05"));
  }

  @Test
  void aLimitOrATimeToLiveOfZeroKeepsNoPodButKeepsTheResult() {
    for (String history : List.of("successful: 0", "ttlSeconds: 0")) {
      Story story =
          new Story("10:00:30")
              .apply(MINUTELY + ", history: {" + history + "}")
              .runTo("10:01")
              .endLast();

      assertThat(removed(story)).containsExactly(nameAt("10:01"));
      assertThat(story.history().recent())
          .extracting(History.Result::result)
          .containsExactly(JobPhase.SUCCEEDED);
    }
  }

  @Test
  void aTimeToLiveRunsOutWithNoOtherInput() {
    Story story = new Story("10:00").apply("history: {ttlSeconds: 600}");
    story.run();

    assertThat(removed(story.endLast().runTo("10:09:59"))).isEmpty();
    assertThat(removed(story.runTo("10:10"))).hasSize(1);
    assertThat(story.state.wakeAt()).isNull();
  }

  @Test
  void deletingEndsAndRemovesEveryJobAndLeavesNothing() {
    Story story =
        new Story("10:00:30")
            .apply(MINUTELY + ", concurrency: {policy: Enqueue}")
            .runTo("10:01")
            .endLast()
            .runTo("10:03");
    story.run();
    story.take(new Input.Delete(null));

    assertThat(story.invocations(Invocation.Kill.class))
        .extracting(Invocation.Kill::job)
        .containsExactly(nameAt("10:02"));
    assertThat(removed(story)).containsExactlyInAnyOrder(nameAt("10:01"), nameAt("10:02"));
    assertThat(story.skips()).extracting(Event.Skipped::reason).containsExactly(SkipReason.DELETED);
    assertThat(story.last(Event.Finished.class).trigger()).isEqualTo(Trigger.MANUAL);
    assertThat(story.jobs).isEmpty();
    assertThat(story.state).isNull();
  }

  @Test
  void theJobOfADeletedJobConfigCannotTouchItsSuccessor() {
    String forbid = MINUTELY + ", concurrency: {policy: Forbid}";
    Story story = new Story("10:00:30").apply(forbid).runTo("10:01").take(new Input.Delete(null));
    // With the clock set back, the new Job even has the old one's name.
    story.jumpTo("10:00:30").apply(forbid).runTo("10:01");
    State before = story.state;

    story.end(story.starts().get(0), JobPhase.KILLED);

    assertThat(story.state).isEqualTo(before);
    assertThat(story.history()).isEqualTo(History.EMPTY);
    assertThat(story.last(Event.Finished.class).uid()).isEqualTo(story.starts().get(0).uid());
  }

  @Test
  void theRejectionsOfAKeyThatNeverHadAJobConfigExpire() {
    Story story =
        new Story("10:00")
            .take(new Input.Reject(List.of(new Problem("spec", "is required")), null));

    assertThat(story.runTo("10:59").state).isNotNull();
    assertThat(story.runTo("11:00").state).isNull();
  }
}
