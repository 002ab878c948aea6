package dev.detent.scheduler.core;

import static dev.detent.scheduler.core.Story.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.SkipReason;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlotsTest {
  private static final String MINUTELY = "schedule: {expression: '* * * * *'}";

  private static Object range(Event.Skipped skipped) {
    return List.of(skipped.reason(), skipped.first(), skipped.last(), skipped.count());
  }

  private static Object range(SkipReason reason, String first, String last, long count) {
    return List.of(reason, at(first), at(last), count);
  }

  @Test
  void eachSlotStartsAJobNamedAfterIt() {
    Story story = new Story("10:00:30").apply(MINUTELY).runTo("10:02");

    assertThat(story.last(Event.Accepted.class).nextSlot()).isEqualTo(at("10:01"));
    assertThat(story.starts())
        .extracting(Invocation.Start::job)
        .containsExactly(Story.nameAt("10:01"), Story.nameAt("10:02"));
    assertThat(story.starts()).extracting(Invocation.Start::uid).doesNotHaveDuplicates();
  }

  @Test
  void tenHoursDownIsOneJobAndOneEventAndTheNextMinuteFires() {
    Story story = new Story("00:00:30").apply(MINUTELY).jumpTo("10:00:30").runTo("10:01");

    assertThat(story.startedSlots()).containsExactly(at("10:00"), at("10:01"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.SUPERSEDED, "00:01", "09:59", 599));
  }

  @Test
  void aYearDownOfAnEverySecondScheduleIsOneEvent() {
    Story story =
        new Story("00:00")
            .apply("schedule: {expression: '* * * * * * *', timeZone: Europe/Berlin}")
            .jumpTo("2028-01-04T00:00:00Z")
            .wake();

    assertThat(story.starts()).hasSize(1);
    assertThat(story.skips()).extracting(Event.Skipped::count).containsExactly(365L * 86_400 - 1);
  }

  @Test
  void catchingUpOnAllStartsEachSlotOldestFirst() {
    Story story =
        new Story("10:00:30")
            .apply("schedule: {expression: '* * * * *', catchUp: {policy: All}}")
            .jumpTo("10:05:30")
            .wake();

    assertThat(story.startedSlots())
        .containsExactly(at("10:01"), at("10:02"), at("10:03"), at("10:04"), at("10:05"));
  }

  @Test
  void catchingUpUnderForbidStartsOneAndSkipsTheRest() {
    Story story =
        new Story("10:00:30")
            .apply(
                "schedule: {expression: '* * * * *', catchUp: {policy: All}}, concurrency: {policy: Forbid}")
            .jumpTo("10:05:30")
            .wake();

    assertThat(story.startedSlots()).containsExactly(at("10:01"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.CONCURRENCY, "10:02", "10:05", 4));
    assertThat(story.events(Event.Finished.class)).isEmpty();
  }

  @Test
  void slotsPastTheDeadlineOrTheLimitAreToldApart() {
    Story story =
        new Story("10:00:30")
            .apply(
                "schedule: {expression: '* * * * *', startingDeadlineSeconds: 300, catchUp: {policy: All, limit: 2}}")
            .jumpTo("10:10:30")
            .wake();

    assertThat(story.startedSlots()).containsExactly(at("10:06"), at("10:07"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(
            range(SkipReason.STARTING_DEADLINE, "10:01", "10:05", 5),
            range(SkipReason.CATCH_UP_LIMIT, "10:08", "10:10", 3));
  }

  @Test
  void anEditFiresNoPastSlotOfEitherSchedule() {
    Story story =
        new Story("07:00")
            .apply("schedule: {expression: '0 6 * * *'}")
            .runTo("12:00")
            .apply("schedule: {expression: '0 9 * * *'}");

    assertThat(story.runTo("2027-01-05T12:00:00Z").startedSlots())
        .containsExactly(at("2027-01-05T09:00:00Z"));
    assertThat(story.skips()).isEmpty();
  }

  @Test
  void reapplyingAroundASlotRunsItOnce() {
    Story story =
        new Story("10:00:30")
            .apply(MINUTELY)
            .jumpTo("10:00:59.999")
            .apply(MINUTELY)
            .jumpTo("10:01:00.005")
            .apply(MINUTELY)
            .runTo("10:01:30");

    assertThat(story.startedSlots()).containsExactly(at("10:01"));
    assertThat(story.events(Event.Accepted.class))
        .extracting(Event.Accepted::change)
        .containsExactly(Event.Change.CREATED, Event.Change.UNCHANGED, Event.Change.UNCHANGED);
  }

  @Test
  void aSlotThatIsDueSurvivesAnEditAndRunsAsTheOldManifestSaid() {
    Story story = new Story("10:00:30").apply(MINUTELY).jumpTo("10:01:00.005");
    story
        .apply(
            "schedule: {expression: '@daily'}, job: {maxAttempts: 7, taskTemplate: {process: {command: ['true']}}}")
        .runTo("11:00");

    assertThat(story.starts())
        .extracting(Invocation.Start::slot, start -> start.spec().maxAttempts())
        .containsExactly(tuple(at("10:01"), 1));
  }

  @Test
  void onlySlotsBetweenTheBoundsCount() {
    Story story =
        new Story("10:00:30")
            .apply(
                "schedule: {expressions: ['*/2 * * * *', '*/3 * * * *'], notBefore: '2027-01-04T10:03:00Z', notAfter: '2027-01-04T10:06:00Z'}");

    assertThat(story.runTo("11:00").startedSlots())
        .containsExactly(at("10:03"), at("10:04"), at("10:06"));
    assertThat(story.state.wakeAt()).isNull();
  }

  @Test
  void aPauseSurvivesAnEditAndEndsInOneEventAndNoBurst() {
    Story story = new Story("10:00:30").apply(MINUTELY);
    story.obey(new Command.Pause("p", "moving the database"));
    story
        .apply(MINUTELY + ", history: {failed: 5}")
        .runTo("10:03:30")
        .obey(new Command.Resume("r"));

    assertThat(story.runTo("10:04").startedSlots()).containsExactly(at("10:04"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.PAUSED, "10:01", "10:03", 3));
    assertThat(story.skips().get(0).message()).endsWith("moving the database");
  }

  @Test
  void theSlotsOfADisabledScheduleAreReportedWhenItIsEnabled() {
    Story story =
        new Story("10:00:30")
            .apply("schedule: {expression: '* * * * *', disabled: true}")
            .runTo("10:02:30")
            .apply(MINUTELY)
            .runTo("10:03");

    assertThat(story.startedSlots()).containsExactly(at("10:03"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.DISABLED, "10:01", "10:02", 2));
  }

  @Test
  void aClockThatStepsBackRepeatsNeitherAStartedNorASkippedSlot() {
    Story story = new Story("10:00:30").apply(MINUTELY).runTo("10:01:30");
    story.obey(new Command.Pause("p", null));
    story
        .runTo("10:03:30")
        .apply(MINUTELY + ", history: {failed: 5}")
        .jumpTo("10:00:10")
        .obey(new Command.Resume("r"));

    assertThat(story.runTo("10:04").startedSlots()).containsExactly(at("10:01"), at("10:04"));
  }

  @Test
  void anIntervalCountsFromTheEndOfItsJobEvenAcrossAPause() {
    Story story =
        new Story("10:00").apply("schedule: {expression: 'with 10m interval'}").runTo("10:15");
    story.obey(new Command.Pause("p", null));
    story.obey(new Command.Resume("r"));

    assertThat(story.runTo("10:33").endLast().runTo("11:00").startedSlots())
        .containsExactly(at("10:10"), at("10:43"));
  }

  @Test
  void aShortPauseJustBeforeASlotDoesNotPutItOff() {
    for (String expression : List.of("@every 1h", "with 1h interval")) {
      Story story =
          new Story("10:07").apply("schedule: {expression: '" + expression + "'}").runTo("11:05");
      story.obey(new Command.Pause("p", null));
      story.runTo("11:06").obey(new Command.Resume("r"));

      assertThat(story.runTo("11:30").startedSlots()).as(expression).containsExactly(at("11:07"));
    }
  }

  @Test
  void afterALongPauseAFixedRateKeepsItsGrid() {
    Story story = new Story("10:07").apply("schedule: {expression: '@every 1h'}");
    story.obey(new Command.Pause("p", null));
    story.runTo("13:30").obey(new Command.Resume("r"));

    assertThat(story.runTo("15:10").startedSlots()).containsExactly(at("14:07"), at("15:07"));
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.PAUSED, "11:07", "13:07", 3));
  }

  @Test
  void anIntervalCountsFromAnEndThatFellInAPause() {
    Story story =
        new Story("10:00").apply("schedule: {expression: 'with 10m interval'}").runTo("10:11");
    story.obey(new Command.Pause("p", null));
    story.runTo("10:15").endLast().runTo("10:16").obey(new Command.Resume("r"));

    assertThat(story.runTo("11:00").startedSlots()).containsExactly(at("10:10"), at("10:25"));
  }

  @Test
  void anIntervalWhoseSlotIsSkippedGoesOn() {
    Story story =
        new Story("10:00")
            .apply("schedule: {expression: 'with 10m interval'}, concurrency: {policy: Forbid}");
    story.run();

    assertThat(story.runTo("10:15").endLast().runTo("10:20").startedSlots())
        .containsExactly(at("10:00"), at("10:20"));
    assertThat(story.skips()).extracting(Event.Skipped::first).containsExactly(at("10:10"));
  }

  @Test
  void deletingReportsTheDueSlotsWithoutStartingThem() {
    Story story =
        new Story("10:00:30").apply(MINUTELY).jumpTo("10:02:30").take(new Input.Delete(null));

    assertThat(story.starts()).isEmpty();
    assertThat(story.skips())
        .map(SlotsTest::range)
        .containsExactly(range(SkipReason.DELETED, "10:01", "10:02", 2));
    assertThat(story.state).isNull();
  }
}
