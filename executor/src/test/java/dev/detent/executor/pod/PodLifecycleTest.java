package dev.detent.executor.pod;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.ExitCode;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Observation.Pending;
import dev.detent.executor.task.Observation.Released;
import dev.detent.executor.task.Observation.Removed;
import dev.detent.executor.task.Observation.Stray;
import dev.detent.executor.task.Task;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** These use only the API, so they run on a real API server too. */
class PodLifecycleTest extends PodFixture {
  @Test
  void aPodIsCreatedFollowedReleasedAndRemoved() {
    Task task = running("life");
    kubelet.succeed(name(task));
    assertThat(ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(finalizers(task)).containsExactly(PodMarks.FINALIZER);

    runtime.release(task.id());
    host.first(task, Released.class);
    assertThat(finalizers(task)).isEmpty();

    runtime.remove(task.id());
    host.first(task, Removed.class);
    assertThat(kubelet.find(name(task))).isEmpty();
    assertThat(metrics.find("detent.kubernetes.requests").counters())
        .filteredOn(counter -> counter.count() > 0)
        .map(c -> c.getId().getTag("verb") + " " + c.getId().getTag("code") + " " + c.count())
        .containsExactlyInAnyOrder(
            "list 200 1.0", "watch 200 1.0", "create 201 1.0", "patch 200 1.0", "delete 200 1.0");
  }

  @Test
  void theTemplateKeepsItsOwnLabelsAndFinalizersButNotItsName() {
    JsonNode metadata =
        json(
            "{'name': 'x', 'resourceVersion': '5', 'labels': {'team': 'a'}, 'annotations': null,"
                + " 'finalizers': ['example.com/other']}");
    Task task = task(cluster.namespace(), "own", new PodTemplate(metadata, json(SPEC)));
    runtime.start(task);
    kubelet.fail(name(task), 7);
    assertThat(ended(task).exitCodes()).containsExactly(new ExitCode("main", 7));
    runtime.release(task.id());
    host.first(task, Released.class);

    JsonNode pod = kubelet.awaitPod(name(task));
    assertThat(pod.at("/metadata/labels/team").asText()).isEqualTo("a");
    assertThat(pod.at("/spec/restartPolicy").asText()).isEqualTo("Never");
    assertThat(finalizers(task)).containsExactly("example.com/other");
    kubelet.obliterate(name(task));
  }

  @Test
  void aPodThatCannotPullItsImageSaysWhy() {
    Task task = task("pull");
    runtime.start(task);
    kubelet.waiting(name(task), "ImagePullBackOff", "no such image");

    eventually(
        () ->
            assertThat(host.of(task.id()))
                .contains(new Pending("ImagePullBackOff", "no such image", 0)));
  }

  @Test
  void aStoppedPodEndsOnlyWhenItsContainersHaveAndFailsEvenOnExitZero() {
    Task task = running("stop");
    runtime.stop(task.id(), false);
    eventually(
        () ->
            assertThat(
                    kubelet.awaitPod(name(task)).at("/metadata/deletionGracePeriodSeconds").asInt())
                .isEqualTo(30));
    awaitCalls();
    assertThat(host.all(task, Ended.class)).isEmpty();

    kubelet.succeed(name(task));
    assertThat(ended(task).outcome()).isEqualTo(Outcome.FAILED);
    assertThat(ended(task).reason()).isEqualTo("Stopped");

    runtime.remove(task.id());
    host.first(task, Removed.class);
    assertThat(kubelet.find(name(task))).isEmpty();
  }

  @Test
  void aForcedStopDoesNotWaitForTheNode() {
    Task task = running("force");
    runtime.stop(task.id(), false);
    runtime.stop(task.id(), true);
    assertThat(ended(task).reason()).isEqualTo("Stopped");

    runtime.release(task.id());
    host.first(task, Released.class);
    assertThat(kubelet.find(name(task))).isEmpty();
  }

  @Test
  void anUnscheduledPodEndsAsSoonAsItIsStopped() {
    Task task = task("unscheduled");
    runtime.start(task);
    host.first(task, Pending.class);
    runtime.stop(task.id(), false);

    assertThat(ended(task).reason()).isEqualTo("Stopped");
  }

  @Test
  void anEvictedOrDeletedPodFails() {
    Task evicted = running("evicted");
    Task deleted = running("deleted");
    kubelet.evict(name(evicted));
    kubelet.delete(name(deleted));
    kubelet.finishTerminating(name(deleted), 143);

    assertThat(ended(evicted).reason()).isEqualTo("Evicted");
    assertThat(ended(deleted).reason()).isEqualTo("Deleted");
    assertThat(ended(deleted).exitCodes()).containsExactly(new ExitCode("main", 143));
  }

  @Test
  void aPodsOwnDeadlineReachesTheClusterAndIsNamedWhenItPasses() {
    var spec = json(SPEC).put("activeDeadlineSeconds", 30);
    Task task = task(cluster.namespace(), "deadline", new PodTemplate(null, spec));
    runtime.start(task);
    assertThat(kubelet.awaitPod(name(task)).at("/spec/activeDeadlineSeconds").asInt())
        .isEqualTo(30);

    kubelet.run(name(task));
    kubelet.status(name(task), "{\"phase\": \"Failed\", \"reason\": \"DeadlineExceeded\"}");

    assertThat(ended(task).outcome()).isEqualTo(Outcome.FAILED);
    assertThat(ended(task).reason()).isEqualTo("DeadlineExceeded");
  }

  @Test
  void aPodThatSucceededAndWasDeletedWhileNoExecutorWasUpStillSucceeds() throws IOException {
    Task task = running("unwatched");
    runtime.close();
    kubelet.succeed(name(task));
    kubelet.delete(name(task));
    restart();
    runtime.recover(task, false);

    assertThat(ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
  }

  @Test
  void aRecoveredTaskWithNoPodIsCreatedOnlyIfItWasNeverSeen() {
    Task unseen = task("unseen");
    Task seen = task("seen");
    runtime.recover(unseen, false);
    runtime.recover(seen, true);

    host.first(unseen, Pending.class);
    assertThat(ended(seen).reason()).isEqualTo("Lost");
    assertThat(kubelet.find(name(seen))).isEmpty();
  }

  @Test
  void aStartRepeatedAfterTheRemovalCreatesNothing() {
    Task task = running("again");
    kubelet.succeed(name(task));
    ended(task);
    runtime.remove(task.id());
    host.first(task, Removed.class);

    runtime.start(task);

    eventually(() -> assertThat(host.all(task, Ended.class)).hasSize(2));
    assertThat(kubelet.find(name(task))).isEmpty();
  }

  @Test
  void aPodOfAnotherJobIsNeverAdoptedStoppedOrRemoved() throws IOException {
    Task first = running("same");
    runtime.release(first.id());
    host.first(first, Released.class);
    Task second = task("same");
    runtime.start(second);
    assertThat(ended(second).reason()).isEqualTo("NameTaken");

    restart();
    runtime.stop(second.id(), true);
    runtime.remove(second.id());
    host.first(second, Removed.class);
    assertThat(kubelet.awaitPod(name(first)).path("metadata").has("deletionTimestamp")).isFalse();
  }

  @Test
  void aPodThatLosesItsLabelGetsItBackAndIsStillFollowed() {
    Task task = running("relabelled");
    kubelet.patch(name(task), "{\"metadata\": {\"labels\": null}}");
    kubelet.run(name(task));
    eventually(
        () -> assertThat(kubelet.pods("detent.dev/installation=" + installation)).hasSize(1));
    kubelet.succeed(name(task));

    assertThat(ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
  }

  @Test
  void anAbandonedPodIsLeftAloneAndReportedAsAStrayToItsOwnInstallationOnly() throws IOException {
    Task followed = running("followed");
    Task stray = running("stray");
    RecordingHost neighbour = new RecordingHost();
    PodSettings other =
        new PodSettings("other/" + installation, Set.of(cluster.namespace()), 0, false);
    try (var second =
        new PodRuntime(ClusterAccess.kubeconfig(cluster.kubeconfig()), other, metrics, QUICK)) {
      second.open(neighbour);
      runtime.abandon(stray.id()::equals);
      eventually(() -> assertThat(host.all(stray, Stray.class)).hasSizeGreaterThan(2));
    }
    assertThat(neighbour.of(stray.id())).isEmpty();
    assertThat(host.all(followed, Stray.class)).isEmpty();

    runtime.remove(stray.id());
    host.first(stray, Removed.class);
    kubelet.finishTerminating(name(stray), 143);
    assertThat(kubelet.find(name(stray))).isEmpty();
  }

  @Test
  void nothingIsCreatedUntilOwnershipIsConfirmed() {
    host.owner = false;
    Task task = task("owner");
    runtime.start(task);
    eventually(() -> assertThat(host.ownershipChecks).hasValueGreaterThan(1));
    assertThat(kubelet.find(name(task))).isEmpty();

    host.owner = true;
    host.first(task, Pending.class);
  }

  @Test
  void aTaskOutsideTheAllowedNamespacesIsRefused() {
    Task task = task("elsewhere", "outside", new PodTemplate(null, json(SPEC)));
    runtime.start(task);

    assertThat(ended(task).outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(ended(task).message()).contains("elsewhere", "only in " + cluster.namespace());
    runtime.release(task.id());
    host.first(task, Released.class);
  }

  @Test
  void anInvalidPodIsRefusedInTheServersWords() {
    Task task = task(cluster.namespace(), "bad", new PodTemplate(null, json("{'containers': []}")));
    runtime.start(task);

    assertThat(ended(task).outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(ended(task).message()).contains("spec.containers: Required value");
  }

  private List<String> finalizers(Task task) {
    return kubelet
        .awaitPod(name(task))
        .at("/metadata/finalizers")
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }
}
