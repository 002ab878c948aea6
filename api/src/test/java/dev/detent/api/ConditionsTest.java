package dev.detent.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.api.model.Condition;
import dev.detent.scheduler.JobConfigSummary;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ConditionsTest {
  private static final Instant SLOT = Instant.parse("2027-01-01T02:00:00Z");
  private static final Instant NEXT = SLOT.plusSeconds(3600);

  private static JobConfigSummary config(int active, History.Result... recent) {
    return new JobConfigSummary(
        "a",
        "b",
        "uid",
        Map.of(),
        null,
        null,
        Concurrency.Policy.FORBID,
        null,
        SLOT,
        NEXT,
        active,
        0,
        List.of(recent),
        null);
  }

  private static String lateness(int secondsAfterSlot, JobRecord... jobs) {
    return Conditions.explain(
            config(jobs.length),
            List.of(jobs),
            name -> Optional.empty(),
            SLOT.plusSeconds(secondsAfterSlot))
        .get(Condition.LATE);
  }

  private static JobRecord job(Trigger trigger, Instant slot, JobPhase phase, String reason) {
    return new JobRecord(
        "a/b", "b-1", "uid", trigger, slot, phase, slot, null, reason, null, null, List.of(), null,
        null);
  }

  @Test
  void aSlotIsLateOnceItHasGoneHalfAMinuteWithoutARunningTask() {
    JobRecord pulling = job(Trigger.SCHEDULE, SLOT, JobPhase.PENDING, "ImagePullBackOff");
    assertThat(lateness(29, pulling)).isNull();
    assertThat(lateness(31, pulling)).isEqualTo("b-1 is not running yet: ImagePullBackOff");
    assertThat(lateness(31, job(Trigger.SCHEDULE, SLOT, JobPhase.PENDING, null)))
        .contains("no executor");
    assertThat(lateness(31, job(Trigger.SCHEDULE, SLOT, JobPhase.QUEUED, null)))
        .contains("waiting");
    assertThat(lateness(31, job(Trigger.SCHEDULE, SLOT, JobPhase.RUNNING, null))).isNull();
    assertThat(lateness(3631)).contains("has not yet fired the slot " + NEXT);
  }

  @Test
  void aFailureIsToldByItsTasksLastWordsUnlessTheJobHasABetterReason() {
    assertThat(failure("Error", "one\n\u001b[31mno route\u001b[0m\n\n"))
        .isEqualTo("exit code 2, after \"no route\"");
    assertThat(failure("Error", null)).isEqualTo("exit code 2");
    assertThat(failure("JobTimeout", "one\n")).isEqualTo("the Job's message");
  }

  private static String failure(String reason, String output) {
    TaskStatus task =
        new TaskStatus(
            "b-1-1", 0, 1, TaskStatus.Phase.FAILED, SLOT, SLOT, SLOT, 2, "Error", null, output);
    JobRecord job =
        new JobRecord(
            "a/b",
            "b-1",
            "uid",
            Trigger.SCHEDULE,
            SLOT,
            JobPhase.FAILED,
            SLOT,
            SLOT,
            reason,
            "the Job's message",
            null,
            List.of(task),
            null,
            null);
    return Conditions.explain(
            config(0, new History.Result("b-1", JobPhase.FAILED, SLOT)),
            List.of(),
            name -> Optional.of(job),
            SLOT)
        .get(Condition.FAILING);
  }

  @Test
  void aBackfillIsNotLateThoughItsSlotIsLongPast() {
    assertThat(lateness(600, job(Trigger.BACKFILL, SLOT, JobPhase.QUEUED, null))).isNull();
  }

  @Test
  void aJobThatMakesForbidSkipSlotsIsNamed() {
    assertThat(lateness(1, job(Trigger.SCHEDULE, SLOT.minusSeconds(3600), JobPhase.RUNNING, null)))
        .isEqualTo("slots are skipped while b-1 runs");
  }
}
