package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Action.Verb;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AttemptsTest {
  private static final String EXIT_42 = "'onExitCodes': {'operator': 'In', 'values': [42]}";

  @Test
  void aPlainJobNeedsThreeStatuses() {
    Bench job = new Bench("");
    job.see(0, 1, new Observation.Pending(null, null, 0));
    job.see(0, 1, new Observation.Pending("ContainerCreating", null, 0));
    job.at(1).runs(0, 1).runs(0, 1).at(5).exits(0, 1, 0).exits(0, 1, 0);

    assertThat(job.statuses)
        .extracting(JobStatus::phase)
        .containsExactly(JobPhase.PENDING, JobPhase.RUNNING, JobPhase.SUCCEEDED);
    assertThat(job.last().progress()).isEqualTo(new JobStatus.Progress(1, 1, 0, 0, 1));
    assertThat(job.last().tasks())
        .extracting(TaskStatus::startedAt, TaskStatus::endedAt, TaskStatus::output)
        .containsExactly(tuple(TestJobs.SLOT.plusSeconds(1), job.now, "last words"));
    assertThat(job.orders).extracting(Action.Order::verb).containsExactly(Verb.START, Verb.RELEASE);
  }

  @Test
  void theLastFailedAttemptFailsTheJobAndExplainsIt() {
    Bench job = new Bench("'maxAttempts': 2, 'retryDelaySeconds': 30").exits(0, 1, 3);
    assertThat(job.phase()).isEqualTo(JobPhase.RETRY_BACKOFF);
    assertThat(job.at(29).started()).containsExactly("0/1");

    job.at(30).exits(0, 2, 4);

    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().message()).contains(job.task(0, 2).name(), "attempt 2", "exit code 4");
  }

  @Test
  void backOffGrowsUpToItsLimit() {
    Bench job =
        new Bench(
            "'maxAttempts': 9, 'retryDelaySeconds': 10, 'retryBackoff': {'factor': 2, 'maxDelaySeconds': 50}");
    int attempt = 1;
    for (int second : new int[] {10, 30, 70, 120, 170}) {
      assertThat(job.exits(0, attempt, 1).at(second - 1).started()).hasSize(attempt);
      assertThat(job.at(second).started()).hasSize(++attempt);
    }
  }

  @Test
  void evictedAndVanishedPodsAreRetried() {
    Bench job = new Bench("'maxAttempts': 3");
    job.see(0, 1, TestJobs.lost(Outcome.FAILED, "Evicted", Map.of(), job.now));
    job.see(0, 2, TestJobs.lost(Outcome.FAILED, "Vanished", Map.of(), job.now));

    assertThat(job.exits(0, 3, 0).phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void aRefusedTaskIsNotRetried() {
    Bench job = new Bench("'maxAttempts': 3");
    job.see(0, 1, TestJobs.lost(Outcome.REFUSED, "Invalid", Map.of(), job.now));

    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().reason()).isEqualTo("Invalid");
    assertThat(job.started()).hasSize(1);
  }

  @Test
  void theFailureBudgetCountsOverAllIndexes() {
    Bench job =
        new Bench(
            "'maxAttempts': 9, 'maxFailedTasks': 2, 'parallelism': {'withCount': 2, 'completionStrategy': 'AllSuccessful'}");
    assertThat(job.exits(0, 1, 1).exits(1, 1, 1).phase()).isEqualTo(JobPhase.PENDING);

    job.exits(0, 2, 1);

    assertThat(job.last().reason()).isEqualTo("MaxFailedTasksExceeded");
    assertThat(job.ordered(Verb.STOP)).containsExactly("1/2");
  }

  @Test
  void theRestartBudgetAddsUpUnfinishedPods() {
    Bench job =
        new Bench(
            "'maxRestarts': 3, 'parallelism': {'withCount': 3, 'completionStrategy': 'AllSuccessful'}");
    job.see(2, 1, new Observation.Running(job.now, null, 2)).exits(2, 1, 0);
    job.see(0, 1, new Observation.Running(job.now, null, 2));
    assertThat(job.phase()).isEqualTo(JobPhase.RUNNING);

    job.see(1, 1, new Observation.Pending("CrashLoopBackOff", null, 1));

    assertThat(job.last().reason()).isEqualTo("MaxRestartsExceeded");
    assertThat(job.ordered(Verb.STOP)).containsExactly("0/1", "1/1");
  }

  @Test
  void aRestartBudgetOfZeroAllowsTheFirstRun() {
    Bench job = new Bench("'maxRestarts': 0").runs(0, 1);
    assertThat(job.phase()).isEqualTo(JobPhase.RUNNING);
    assertThat(job.see(0, 1, new Observation.Running(job.now, null, 1)).phase())
        .isEqualTo(JobPhase.STOPPING);
  }

  @Test
  void theFirstMatchingRuleWins() {
    Bench job =
        new Bench(
            """
            'maxAttempts': 9, 'failureRules': [
              {'action': 'FailJob', 'onExitCodes': {'containerName': 'other', 'operator': 'In', 'values': [1]}},
              {'action': 'Count', 'onExitCodes': {'operator': 'In', 'values': [1]}},
              {'action': 'FailJob', 'onExitCodes': {'operator': 'NotIn', 'values': [2]}}]
            """);
    job.exits(0, 1, 1).exits(0, 2, 2).exits(0, 3, 42);

    assertThat(job.started()).hasSize(3);
    assertThat(job.last().reason()).isEqualTo("FailureRule");
  }

  @Test
  void anIgnoredFailureUsesNoAttempt() {
    Bench job =
        new Bench(
            "'maxFailedTasks': 0, 'failureRules': [{'action': 'Ignore', 'onPodConditions': [{'type': 'DisruptionTarget', 'status': 'True'}]}]");
    job.see(
        0,
        1,
        TestJobs.lost(Outcome.FAILED, "Evicted", Map.of("DisruptionTarget", "True"), job.now));

    assertThat(job.at(1).exits(0, 2, 0).phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void failIndexSparesTheOtherIndexes() {
    Bench job =
        new Bench(
            "'maxAttempts': 9, 'failureRules': [{'action': 'FailIndex', "
                + EXIT_42
                + "}], 'parallelism': {'withCount': 2, 'maxFailedIndexes': 1, 'completionStrategy': 'AllSuccessful'}");
    job.exits(0, 1, 42).exits(1, 1, 0);

    assertThat(job.started()).containsExactly("0/1", "1/1");
    assertThat(job.last().reason()).isEqualTo("FailedIndexes");
  }

  @Test
  void aFaultFailsTheJobOnceItsTaskHasEnded() {
    Bench job = new Bench("'maxAttempts': 3").runs(0, 1);
    JobId id = JobId.of(job.task(0, 1));
    job.store.putStart(id, null);

    job.take(job.jobs.apply(new Input.Fault(new Input.Tick(id, null), "no spec"), job.now));

    assertThat(job.phase()).isEqualTo(JobPhase.STOPPING);
    assertThat(job.exits(0, 1, 143).phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().message()).isEqualTo("no spec");
  }
}
