package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.core.Action.Verb;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelJobTest {
  private static Bench job(String spec, int count, String strategy, String more) {
    return new Bench(
        "%s 'parallelism': {%s 'withCount': %d, 'completionStrategy': '%s'}"
            .formatted(spec, more, count, strategy));
  }

  @Test
  void eachIndexWaitsOutItsOwnDelay() {
    Bench job = job("'maxAttempts': 2, 'retryDelaySeconds': 30,", 2, "AllSuccessful", "");
    job.exits(0, 1, 1).at(15).exits(1, 1, 1);

    assertThat(job.at(29).started()).hasSize(2);
    assertThat(job.at(30).started()).endsWith("0/2");
    assertThat(job.at(44).started()).hasSize(3);
    assertThat(job.at(45).started()).endsWith("1/2");
  }

  @Test
  void aSpentIndexStopsTheOthersAndTheJobWaitsForThem() {
    Bench job = job("", 2, "AllSuccessful", "").exits(1, 1, 9);
    assertThat(job.phase()).isEqualTo(JobPhase.STOPPING);

    job.exits(0, 1, 0);

    assertThat(job.phase()).isEqualTo(JobPhase.FAILED);
    assertThat(job.last().message()).contains("exit code 9");
    assertThat(job.last().tasks())
        .extracting(TaskStatus::phase)
        .containsExactly(TaskStatus.Phase.KILLED);
  }

  @Test
  void anySuccessfulStopsTheRestAtTheFirstSuccess() {
    Bench job = job("", 3, "AnySuccessful", "").exits(0, 1, 1).exits(1, 1, 0);

    assertThat(job.ordered(Verb.STOP)).containsExactly("2/1");
    assertThat(job.exits(2, 1, 143).phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void anySuccessfulFailsWhenEveryIndexHas() {
    Bench job = job("", 2, "AnySuccessful", "").exits(0, 1, 1);

    assertThat(job.phase()).isEqualTo(JobPhase.PENDING);
    assertThat(job.exits(1, 1, 1).phase()).isEqualTo(JobPhase.FAILED);
  }

  @Test
  void aWorkQueueMakesNothingAfterASuccessAndLetsTheRestEnd() {
    Bench job = job("'maxAttempts': 5,", 2, "WorkQueue", "");
    job.exits(0, 1, 1).exits(0, 2, 0).exits(1, 1, 1);

    assertThat(job.started()).containsExactly("0/1", "1/1", "0/2");
    assertThat(job.ordered(Verb.STOP)).isEmpty();
    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void maxRunningLendsARestingIndexsPlaceAndGivesItTheNextOne() {
    Bench job =
        job("'maxAttempts': 2, 'retryDelaySeconds': 10,", 3, "AllSuccessful", "'maxRunning': 1,");
    job.exits(0, 1, 1).at(20);
    assertThat(job.started()).containsExactly("0/1", "1/1");

    job.exits(1, 1, 0).exits(0, 2, 0).exits(2, 1, 0);

    assertThat(job.started()).containsExactly("0/1", "1/1", "0/2", "2/1");
    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void indexesCarryOnUntilTooManyHaveFailed() {
    Bench job = job("", 3, "AllSuccessful", "'maxFailedIndexes': 1,").exits(0, 1, 1);

    assertThat(job.ordered(Verb.STOP)).isEmpty();
    assertThat(job.exits(1, 1, 1).last().reason()).isEqualTo("MaxFailedIndexesExceeded");
  }

  @Test
  void aSuccessRuleCountsOnlyItsOwnIndexes() {
    String rules =
        "'successRules': [{'succeededIndexes': '0,5'}, {'succeededIndexes': '2-4', 'succeededCount': 2}],";
    Bench job = job("", 6, "AllSuccessful", rules).exits(0, 1, 0).exits(1, 1, 0).exits(2, 1, 0);
    assertThat(job.ordered(Verb.STOP)).isEmpty();

    job.exits(4, 1, 0).exits(3, 1, 143).exits(5, 1, 143);

    assertThat(job.ordered(Verb.STOP)).containsExactly("3/1", "5/1");
    assertThat(job.phase()).isEqualTo(JobPhase.SUCCEEDED);
  }

  @Test
  void theWidestJobTakesSmallStepsAndKeepsASmallSummary() {
    int width = Parallelism.MAX_INDEXES;
    Bench job = job("'maxAttempts': 2, 'retryDelaySeconds': 5,", width, "AllSuccessful", "");
    assertThat(job.started()).hasSize(Launches.MAX_UNSEEN);

    IntStream.range(0, width).forEach(index -> job.exits(index, 1, 1));
    job.at(5);
    assertThat(Json.bytes(job.store.job(JobId.of(job.task(0, 1)))).length).isLessThan(2048);
    for (int next = 0; next < job.orders.size(); next++) {
      Action.Order order = job.orders.get(next);
      if (order.verb() == Verb.START && order.task().attempt() == 2) {
        job.runs(order.task().index(), 2);
      }
    }
    assertThat(job.last().progress().active()).isEqualTo(width);

    assertThat(job.kill().ordered(Verb.STOP)).hasSize(Lifecycle.SWEEP);
    assertThat(job.at(6).ordered(Verb.STOP)).hasSize(width);
    IntStream.range(0, width).forEach(index -> job.exits(index, 2, 143));

    assertThat(job.phase()).isEqualTo(JobPhase.KILLED);
    assertThat(job.statuses.stream().mapToInt(status -> status.tasks().size()).summaryStatistics())
        .matches(tasks -> tasks.getMax() <= Launches.MAX_UNSEEN && tasks.getSum() <= 5L * width);
    assertThat(Json.bytes(job.statuses.get(0)).length).isLessThan(100 * 1024);
  }
}
