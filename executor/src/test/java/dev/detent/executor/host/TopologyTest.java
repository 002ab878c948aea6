package dev.detent.executor.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.detent.executor.TestJobs;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Json;
import dev.detent.schemas.NewerFormatException;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.message.Invocation;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TopologyTest {
  private static final Duration MOMENT = Duration.ofMillis(5);

  private final Invocation.Start start =
      TestJobs.start("'maxAttempts': 2, 'pendingTimeoutSeconds': 60");
  private final TaskId task = Loop.task(start);
  private Loop loop = new Loop(Map.of());

  @AfterEach
  void close() {
    loop.close();
  }

  private void handOver() {
    Map<String, byte[]> stored = loop.stored();
    loop.close();
    loop = new Loop(stored);
  }

  @Test
  void noOrderReachesTheRuntimeBeforeItIsReadBack() {
    assertThat(loop.invoke(start).pass(MOMENT).runtime.calls).isEmpty();
    assertThat(loop.commit().runtime.calls).containsExactly("start " + task.name());
    assertThat(loop.see(task, TestJobs.exited(0, loop.now())).pass(MOMENT).runtime.calls)
        .hasSize(1);
    assertThat(loop.commit().runtime.calls).endsWith("release " + task.name());

    loop.invoke(TestJobs.remove(start)).pass(Duration.ofSeconds(11)).commit();
    assertThat(loop.runtime.calls).endsWith("remove " + task.name());
    assertThat(loop.see(task, new Observation.Removed()).pass(Duration.ofSeconds(61)).stored())
        .isEmpty();
    assertThat(loop.statuses())
        .extracting(
            status -> status.path("phase").asText(), status -> status.path("executor").asText())
        .containsExactly(
            tuple("Pending", "http://executor-1:8080"),
            tuple("Succeeded", "http://executor-1:8080"));
  }

  @Test
  void aStartThatAKillHasOvertakenCreatesNothing() {
    loop.invoke(start).invoke(TestJobs.kill(start)).commit();

    assertThat(loop.runtime.calls).containsExactly("stop " + task.name());
  }

  @Test
  void aNewOwnerRecoversAfterItsHelloAndNeverStartsOnAnOldIntent() {
    var old = loop.invoke(start).uncommitted.readKeyValuesToList();
    Loop former = loop;
    handOver();
    assertThat(former.runtime.abandoned).singleElement().matches(tasks -> tasks.test(task));
    assertThat(former.meters.get("detent.tasks.active").gauge().value()).isZero();

    loop.inbox.pipeKeyValueList(old);
    assertThat(loop.pass(MOMENT).runtime.calls).isEmpty();
    assertThat(loop.ownership.mayCreate(task)).isFalse();

    assertThat(loop.commit().pass(MOMENT).runtime.calls).containsExactly("recover " + task.name());
    assertThat(loop.statuses()).hasSize(1);
    assertThat(loop.meters.get("detent.tasks.active").gauge().value()).isOne();
  }

  @Test
  void aNewOwnerDoesNotReleaseAnOutcomeThatItHasNotCommitted() {
    loop.invoke(start).commit();
    handOver();
    var hello = loop.pass(MOMENT).uncommitted.readKeyValuesToList();
    loop.see(task, TestJobs.exited(0, loop.now())).inbox.pipeKeyValueList(hello);

    assertThat(loop.pass(MOMENT).runtime.calls).isEmpty();
    assertThat(loop.commit().runtime.calls).containsExactly("release " + task.name());
  }

  @Test
  void noTimeoutIsJudgedBeforeTheHelloIsBack() {
    loop.invoke(start).commit();
    handOver();
    loop.pass(Duration.ofMinutes(5)).see(task, new Observation.Running(TestJobs.SLOT, null, 0));

    loop.commit().pass(MOMENT).commit();

    assertThat(loop.runtime.calls).containsExactly("follow " + task.name());
  }

  @Test
  void aHelloFromATransactionWithoutOffsetsEarnsNoLease() {
    assertThat(loop.pass(MOMENT).commit().ownership.mayCreate(task)).isFalse();
    assertThat(loop.invoke(start).commit().ownership.mayCreate(task)).isTrue();
  }

  @Test
  void theLeaseRunsFromTheSendingAndIsRenewedWhileThereIsSomethingToCreate() {
    loop.invoke(start).nanos.addAndGet(Duration.ofSeconds(7).toNanos());
    assertThat(loop.commit().ownership.mayCreate(task)).isFalse();

    for (int second = 0; second < 10; second++) {
      assertThat(loop.pass(Duration.ofSeconds(1)).commit().ownership.mayCreate(task)).isTrue();
    }

    loop.see(task, new Observation.Running(loop.now(), null, 0))
        .pass(Duration.ofSeconds(1))
        .commit();
    assertThat(loop.pass(Duration.ofMinutes(5)).uncommitted.isEmpty()).isTrue();
    assertThat(loop.ownership.mayCreate(task)).isFalse();
  }

  @Test
  void aStuckNamespaceGetsABoundedShareAndDelaysNoOther() {
    JobSpec spec = TestJobs.spec("");
    IntStream.range(0, Dispatcher.WINDOW + 5)
        .forEach(n -> loop.invoke(TestJobs.start("full", n, spec)));
    TaskId first = Loop.task(TestJobs.start("full", 0, spec));
    loop.commit().see(first, new Observation.NotCreated("Quota", "exceeded quota"));
    assertThat(loop.runtime.calls).hasSize(Dispatcher.WINDOW);

    assertThat(loop.invoke(start).commit().runtime.calls).hasSize(Dispatcher.WINDOW + 1);
    assertThat(loop.see(first, new Observation.Pending(null, null, 0)).runtime.calls)
        .endsWith("start " + Loop.task(TestJobs.start("full", Dispatcher.WINDOW, spec)).name());
  }

  @Test
  void brokenRecordsAreCountedAndSkipped() {
    List<String> values =
        List.of(
            "",
            "{",
            "null",
            "[]",
            "{\"version\":1}",
            "{\"version\":1,\"type\":\"Start\"}",
            "{\"version\":1,\"type\":\"Seen\"}");
    for (var topic : List.of(loop.invocations, loop.inbox)) {
      values.forEach(value -> topic.pipeInput(TestJobs.KEY, value.getBytes(UTF_8)));
      topic.pipeInput(TestJobs.KEY, (byte[]) null);
      topic.pipeInput(null, Json.bytes(start));
      topic.pipeInput("no key", Json.bytes(start));
    }

    assertThat(loop.invoke(start).commit().runtime.calls).hasSize(1);
    assertThat(loop.meters.get("detent.records.unreadable").counters())
        .extracting(Counter::count)
        .containsExactly(10.0, 10.0);
  }

  @Test
  void aValueFromANewerReleaseIsNotSkipped() {
    assertThatThrownBy(
            () -> loop.invocations.pipeInput(TestJobs.KEY, "{\"version\":2}".getBytes(UTF_8)))
        .hasRootCauseInstanceOf(NewerFormatException.class);
  }

  @Test
  void aSpecThatCannotRunFailsItsJobAlone() {
    JobSpec tooWide =
        TestJobs.spec("'parallelism': {'withCount': 20000, 'completionStrategy': 'AllSuccessful'}");
    loop.invoke(TestJobs.start("default", 1, tooWide));

    assertThat(loop.statuses()).singleElement().asString().contains("\"Failed\"", "20000 indexes");
    assertThat(loop.invoke(start).commit().runtime.calls).hasSize(1);
  }

  @Test
  void aRuntimeThatThrowsFailsTheJob() {
    loop.runtime.onStart =
        t -> {
          throw new IllegalStateException("no room");
        };
    loop.invoke(start).commit().commit().see(task, TestJobs.exited(143, loop.now()));

    assertThat(loop.runtime.calls).containsExactly("stop " + task.name());
    assertThat(loop.statuses())
        .last()
        .asString()
        .contains("\"Failed\"", "ExecutorError", "no room");
  }

  @Test
  void latenessIsMeasuredOnceAJobAndRetriesAreCounted() {
    loop.invoke(start)
        .commit()
        .pass(Duration.ofMillis(300))
        .see(task, new Observation.Pending(null, null, 0));
    loop.pass(MOMENT).see(task, TestJobs.exited(1, loop.now())).commit();

    Timer lateness = loop.meters.get("detent.task.lateness").timer();
    assertThat(lateness.count()).isOne();
    assertThat(lateness.totalTime(TimeUnit.MILLISECONDS)).isEqualTo(300);
    assertThat(loop.meters.get("detent.task.retries").counter().count()).isOne();
  }
}
