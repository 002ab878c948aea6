package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Action.Verb;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CleanupTest {
  @Test
  void aPodThatEndsJustAsItIsKilledFinishesTheJobOnce() {
    Bench job = new Bench("").runs(0, 1).kill().exits(0, 1, 0).kill().exits(0, 1, 143).at(999);

    assertThat(job.statuses)
        .filteredOn(status -> status.phase().finished())
        .extracting(JobStatus::phase, JobStatus::reason)
        .containsExactly(tuple(JobPhase.KILLED, "Replaced"));
  }

  @Test
  void killingAFinishedJobChangesNothing() {
    Bench job = new Bench("").exits(0, 1, 0).kill();

    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
    assertThat(job.ordered(Verb.STOP)).isEmpty();
  }

  @Test
  void aFinishedJobKeepsItsPodsAndNotItsSpec() {
    Bench job = new Bench("'maxAttempts': 2").exits(0, 1, 1).exits(0, 2, 0).at(99_999);

    assertThat(job.ordered(Verb.REMOVE)).isEmpty();
    assertThat(job.store.start(JobId.of(job.task(0, 1)))).isNull();
    assertThat(job.jobs.nextDue()).isEmpty();
    assertThat(job.remove().ordered(Verb.REMOVE)).containsExactly("0/1", "0/2");
  }

  @Test
  void anEarlyRemoveWaitsForTheEndAndHoldsTheNameAWhile() {
    Bench job = new Bench("").runs(0, 1).kill().remove().at(20).exits(0, 1, 143);

    assertThat(job.at(29).ordered(Verb.REMOVE)).isEmpty();
    assertThat(job.at(30).ordered(Verb.REMOVE)).containsExactly("0/1");
  }

  @Test
  void aRepeatedStartDoesNothingAndARemovedJobLeavesNoState() {
    Bench job = new Bench("");
    job.invoke(job.start).exits(0, 1, 0).invoke(job.start).remove().at(10);
    job.see(0, 1, new Observation.Removed()).at(30).invoke(job.start);

    assertThat(job.started()).hasSize(1);
    assertThat(job.at(70).store.size()).isZero();
    assertThat(job.jobs.nextDue()).isEmpty();
  }

  @Test
  void onlyTheLatestEarlierAttemptsKeepTheirPods() {
    Bench job = new Bench("'maxAttempts': 99");
    IntStream.rangeClosed(1, Cleanup.MAX_EARLIER + 2).forEach(attempt -> job.exits(0, attempt, 1));

    assertThat(job.at(9).ordered(Verb.REMOVE)).isEmpty();
    assertThat(job.at(10).ordered(Verb.REMOVE)).containsExactly("0/1", "0/2");
  }

  @Test
  void aStrayIsRemovedOnlyIfNoJobAccountsForIt() {
    Bench job = new Bench("'maxAttempts': 2").exits(0, 1, 1).see(0, 1, new Observation.Released());
    job.orders.clear();
    TaskId orphan = Tasks.id(TestJobs.KEY, TestJobs.start("default", 60, job.start.spec()), 0, 1);

    job.see(0, 1, new Observation.Stray()).see(0, 2, new Observation.Stray());
    job.take(job.jobs.observe(orphan, new Observation.Stray(), job.now));

    assertThat(job.orders)
        .extracting(Action.Order::verb, Action.Order::task)
        .containsExactly(tuple(Verb.RELEASE, job.task(0, 1)), tuple(Verb.REMOVE, orphan));
  }

  @Test
  void aNewOwnerInheritsEveryUnansweredOrder() {
    Bench job =
        new Bench(
            "'pendingTimeoutSeconds': 5, 'parallelism': {'withCount': 4, 'completionStrategy': 'AllSuccessful'}");
    job.runs(0, 1).exits(1, 1, 0).exits(2, 1, 0).see(2, 1, new Observation.Released()).at(5);

    assertThat(job.restartAt(6))
        .extracting(Action.Order::verb, order -> order.task().index())
        .containsExactly(tuple(Verb.RECOVER, 0), tuple(Verb.RELEASE, 1), tuple(Verb.STOP, 3));
  }
}
