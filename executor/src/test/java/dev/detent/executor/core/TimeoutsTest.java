package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Action.Verb;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.schemas.message.JobPhase;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TimeoutsTest {
  @Test
  void anImageThatCannotBePulledFailsAtThePendingTimeoutWithThePullReason() {
    Bench job = new Bench("'pendingTimeoutSeconds': 60");
    job.at(5).see(0, 1, new Observation.Pending("ImagePullBackOff", "no such image", 0));
    assertThat(job.last().reason()).isEqualTo("ImagePullBackOff");
    assertThat(job.at(59).ordered(Verb.STOP)).isEmpty();
    assertThat(job.at(60).ordered(Verb.STOP)).containsExactly("0/1");
    assertThat(job.phase().finished()).isFalse();

    job.see(0, 1, TestJobs.lost(Outcome.FAILED, "Deleted", Map.of(), job.now));

    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().reason()).isEqualTo("PendingTimeout");
    assertThat(job.last().message())
        .contains("pending time-out of 60 s", "ImagePullBackOff", "no such image");
  }

  @Test
  void aTaskThatIsNeverCreatedMeetsThePendingTimeoutAndIsRetried() {
    Bench job = new Bench("'pendingTimeoutSeconds': 60, 'maxAttempts': 2");
    job.see(0, 1, new Observation.NotCreated("QuotaExceeded", "exceeded quota")).at(60);
    job.see(0, 1, TestJobs.lost(Outcome.FAILED, "Stopped", Map.of(), job.now));

    assertThat(job.last().tasks().get(0).message())
        .contains("before the task could be created", "exceeded quota");
    assertThat(job.started()).containsExactly("0/1", "0/2");
  }

  @Test
  void timeInACrashLoopAddsUpAndTimeRunningDoesNot() {
    Bench job = new Bench("'pendingTimeoutSeconds': 60").at(10).runs(0, 1);
    job.at(5000).see(0, 1, new Observation.Pending("CrashLoopBackOff", null, 1));
    job.at(5020).see(0, 1, new Observation.Running(job.now, null, 2));
    job.at(5021).see(0, 1, new Observation.Pending("CrashLoopBackOff", null, 2));

    assertThat(job.at(5050).ordered(Verb.STOP)).isEmpty();
    assertThat(job.at(5051).ordered(Verb.STOP)).containsExactly("0/1");
  }

  @Test
  void aLateReportOfAStartingPodDoesNotMakeARunningOnePending() {
    Bench job =
        new Bench("").runs(0, 1).see(0, 1, new Observation.Pending("ContainerCreating", null, 0));

    assertThat(job.at(5000).ordered(Verb.STOP)).isEmpty();
  }

  @Test
  void theRunningTimeoutNamesTheSidecarAndExitZeroOnSigtermIsNoSuccess() {
    Bench job = new Bench("'runningTimeoutSeconds': 100").at(10).runs(0, 1);
    job.at(20).see(0, 1, new Observation.Running(job.now, "container proxy is still running", 0));
    assertThat(job.at(109).ordered(Verb.STOP)).isEmpty();

    job.at(110).exits(0, 1, 0);

    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().reason()).isEqualTo("RunningTimeout");
    assertThat(job.last().message()).contains("container proxy");
  }

  @Test
  void theJobTimeoutStopsTheSecondAttemptAndThereIsNoThird() {
    Bench job = new Bench("'jobTimeoutSeconds': 60, 'maxAttempts': 5").runs(0, 1);
    job.at(40).exits(0, 1, 1).runs(0, 2);
    assertThat(job.at(59).phase()).isEqualTo(JobPhase.RUNNING);
    assertThat(job.at(60).phase()).isEqualTo(JobPhase.STOPPING);

    job.at(62).exits(0, 2, 143).at(1000);

    assertThat(job.started()).containsExactly("0/1", "0/2");
    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().reason()).isEqualTo("JobTimeout");
  }

  @Test
  void theJobTimeoutEndsAWaitForARetry() {
    Bench job = new Bench("'jobTimeoutSeconds': 60, 'maxAttempts': 2, 'retryDelaySeconds': 100");

    assertThat(job.exits(0, 1, 7).at(60).phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().message()).contains("Job time-out of 60 s", "exit code 7");
    assertThat(job.at(200).started()).hasSize(1);
  }

  @Test
  void aStopIsForcedAfterThePodsGracePeriodAndAMargin() {
    Bench job =
        new Bench("'taskTemplate': {'pod': {'spec': {'terminationGracePeriodSeconds': 100}}}")
            .runs(0, 1)
            .kill();

    assertThat(job.at(129).ordered(Verb.FORCE_STOP)).isEmpty();
    assertThat(job.at(130).ordered(Verb.FORCE_STOP)).containsExactly("0/1");
    assertThat(job.at(9999).ordered(Verb.FORCE_STOP)).hasSize(1);
    assertThat(job.phase()).isEqualTo(JobPhase.STOPPING);
  }

  @Test
  void forcingCanBeForbidden() {
    Bench job = new Bench("'forbidForceDeletion': true").runs(0, 1).kill();

    assertThat(job.at(9999).ordered(Verb.FORCE_STOP)).isEmpty();
  }

  @Test
  void aPodThatSucceededDuringAnOutageIsHeardBeforeAnyTimeout() {
    Bench job = new Bench("'pendingTimeoutSeconds': 60, 'jobTimeoutSeconds': 600");

    assertThat(job.restartAt(3600)).extracting(Action.Order::verb).containsExactly(Verb.RECOVER);
    job.at(3605).see(0, 1, TestJobs.exited(0, TestJobs.SLOT.plusSeconds(20)));

    assertThat(job.ordered(Verb.STOP)).isEmpty();
    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void aSuccessFromWellBeforeOurStopStands() {
    Bench job = new Bench("'runningTimeoutSeconds': 100").runs(0, 1).at(110);

    job.see(0, 1, TestJobs.exited(0, TestJobs.SLOT.plusSeconds(20)));

    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
  }
}
