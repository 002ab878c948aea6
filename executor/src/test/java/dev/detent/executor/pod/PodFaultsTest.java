package dev.detent.executor.pod;

import static dev.detent.testkit.ApiRequest.is;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.NotCreated;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Observation.Pending;
import dev.detent.executor.task.Observation.Released;
import dev.detent.executor.task.Observation.Running;
import dev.detent.executor.task.Observation.Stray;
import dev.detent.executor.task.Task;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.testkit.ApiReply;
import dev.detent.testkit.CreatedPod;
import dev.detent.testkit.PodOutcome;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodFaultsTest extends PodFixture {
  @Test
  void aCreateWhoseReplyIsLostIsAdoptedEvenUnderAFullQuota() {
    faults().holdWatches();
    faults().loseReply(is("create"), 1);
    faults().beforeReply((request, reply) -> faults().exhaustQuota("default"));
    Task task = task("lost-reply");
    runtime.start(task);

    host.first(task, Pending.class);
    assertThat(server().requests("create")).isEqualTo(1);
  }

  @Test
  void aSecondExecutorsCreateAdoptsTheFirstOnesPod() throws IOException {
    Task task = running("adopted");
    faults().reply(is("list"), 1_000, ApiReply.serverError());
    RecordingHost successor = new RecordingHost();
    try (var second =
        new PodRuntime(
            ClusterAccess.kubeconfig(cluster.kubeconfig()),
            PodSettings.of(installation),
            metrics)) {
      second.open(successor);
      second.start(task);
      successor.first(task, Running.class);
    }
    assertThat(server().requests("create")).isEqualTo(2);
    assertThat(server().created()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStopLeavesNoPodBehindWhenAnUnansweredCreateLandsLater(boolean force) throws IOException {
    restartWithShortRequests();
    CompletableFuture<Void> land = new CompletableFuture<>();
    faults()
        .beforeRequest(
            request -> {
              if (request.action().equals("create")) {
                land.join();
              }
            });
    Task task = task("late");
    runtime.start(task);
    eventually(() -> assertThat(server().requests("create")).isEqualTo(1));
    runtime.stop(task.id(), force);
    eventually(() -> assertThat(server().requests("get")).isPositive());
    if (force) {
      ended(task);
    } else {
      assertThat(host.all(task, Ended.class)).isEmpty();
    }

    land.complete(null);
    assertThat(ended(task).reason()).isEqualTo("Stopped");
    runtime.release(task.id());

    eventually(
        () ->
            assertThat(server().created()).singleElement().matches(pod -> pod.removedAt() != null));
  }

  @Test
  void aStopAfterAnUnansweredCreateThatNeverLandsEndsTheTask() throws IOException {
    restartWithShortRequests();
    faults().reply(is("create"), 1_000, ApiReply.serverError());
    Task task = task("never");
    runtime.start(task);
    host.first(task, NotCreated.class);
    runtime.stop(task.id(), false);

    assertThat(ended(task).reason()).isEqualTo("Stopped");
    assertThat(server().created()).isEmpty();
  }

  @Test
  void anExpiredWatchFindsWhatEndedOrVanishedInTheGap() {
    Task finished = running("finished");
    Task vanished = running("vanished");
    faults().holdWatches();
    kubelet.succeed(name(finished));
    kubelet.obliterate(name(vanished));
    faults().expireWatches();
    faults().clear();

    assertThat(ended(finished).outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(ended(vanished).reason()).isEqualTo("Lost");
    assertThat(server().created()).hasSize(2);
  }

  @Test
  void aPodNewerThanTheListIsNotCalledVanished() {
    Task task = task("newer");
    faults()
        .beforeReply(
            (request, reply) -> {
              if (request.verb().equals("list")) {
                runtime.start(task);
                host.first(task, Pending.class);
              }
            });
    faults().expireWatches();
    eventually(() -> assertThat(server().requests("get")).isEqualTo(1));
    kubelet.succeed(name(task));

    assertThat(ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
  }

  @Test
  void aCreatesReplyThatComesAfterTheWatchsNewsDoesNotUndoIt() {
    Task task = task("overtaken");
    faults()
        .beforeReply(
            (request, reply) -> {
              if (request.action().equals("create")) {
                kubelet.run(name(task));
                host.first(task, Running.class);
              }
            });
    runtime.start(task);
    host.first(task, Running.class);
    runtime.release(task.id());
    host.first(task, Released.class);

    assertThat(host.of(task.id()))
        .map(o -> o.getClass().getSimpleName())
        .endsWith("Running", "Released");
  }

  @Test
  void workAskedForDuringAnOutageIsDoneAfterIt() {
    Task before = running("before");
    server().down();
    Task during = task("during");
    runtime.start(during);
    runtime.stop(before.id(), true);
    host.first(during, NotCreated.class);
    eventually(() -> assertThat(runtime.trouble().orElse("")).contains(server().url()));

    server().up();

    host.first(during, Pending.class);
    assertThat(ended(before).reason()).isEqualTo("Stopped");
    eventually(() -> assertThat(runtime.trouble()).isEmpty());
  }

  @Test
  void aNotFoundFromAProxyIsNotTakenForAMissingPod() {
    Task task = running("proxy");
    faults().reply(is("patch"), 2, new ApiReply(404, Map.of(), "<html>no route</html>"));
    runtime.release(task.id());

    host.first(task, Released.class);
    assertThat(kubelet.awaitPod(name(task)).at("/metadata/finalizers")).isEmpty();
  }

  @Test
  void aFullQuotaHoldsBackOnlyItsOwnNamespace() throws IOException {
    restart(PodSettings.of(installation));
    faults().exhaustQuota("full");
    List<Task> blocked = tasks("full", 300);
    blocked.forEach(runtime::start);
    Task free = task("free");
    runtime.start(free);

    host.first(free, Pending.class);
    assertThat(host.first(blocked.get(0), NotCreated.class).reason()).isEqualTo("QuotaExceeded");
    faults().clear();
    eventually(() -> assertThat(server().created()).hasSize(301));

    // More than one page of a list.
    restart(PodSettings.of(installation));
    eventually(() -> assertThat(blocked).allMatch(task -> !host.all(task, Stray.class).isEmpty()));
  }

  @Test
  void aBurstUnderFaultsRunsEachTaskOnceAndLeavesNothing() {
    server().runPods(pod -> PodOutcome.exit(Duration.ofMillis(20), 0));
    AtomicInteger requests = new AtomicInteger();
    faults().reply(request -> requests.incrementAndGet() % 7 == 0, 100, ApiReply.serverError());
    faults().loseReply(request -> requests.get() % 5 == 0, 100);
    List<Task> tasks = tasks("default", 200);
    tasks.forEach(runtime::start);
    faults().expireWatches();

    eventually(() -> assertThat(tasks).allMatch(task -> !host.all(task, Ended.class).isEmpty()));
    tasks.forEach(task -> runtime.release(task.id()));
    tasks.forEach(task -> runtime.remove(task.id()));

    eventually(() -> assertThat(server().pods()).isEmpty());
    assertThat(tasks)
        .allMatch(task -> host.all(task, Ended.class).get(0).outcome() == Outcome.SUCCEEDED);
    assertThat(server().created()).map(CreatedPod::name).hasSize(200).doesNotHaveDuplicates();
  }

  private List<Task> tasks(String namespace, int count) {
    PodTemplate template = new PodTemplate(null, json(SPEC));
    return IntStream.range(0, count).mapToObj(i -> task(namespace, "j" + i, template)).toList();
  }
}
