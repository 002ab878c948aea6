package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import org.jspecify.annotations.Nullable;

/**
 * The little of a Pod that the runtime keeps.
 *
 * @param path its namespace and name
 * @param task null unless it carries this installation's identity
 * @param marked the watch selects it, and can tell whose it is
 * @param held it has our finalizer
 * @param grace the seconds that a delete gave it, or -1 if it is not being deleted
 * @param graceless its spec asks for no grace period
 * @param pending its phase is still {@code Pending}
 * @param finished its phase is {@code Succeeded} or {@code Failed}
 * @param logContainer the one whose output explains most; null if none can have run
 */
record PodView(
    String path,
    String uid,
    @Nullable TaskId task,
    boolean marked,
    boolean held,
    long grace,
    boolean graceless,
    boolean pending,
    boolean finished,
    Observation state,
    @Nullable String logContainer) {

  static PodView of(JsonNode pod, PodMarks marks) {
    JsonNode metadata = pod.path("metadata");
    TaskId task = marks.taskOf(metadata);
    PodStatus status = new PodStatus(pod);
    long grace = metadata.path("deletionGracePeriodSeconds").asLong(-1);
    return new PodView(
        path(metadata.path("namespace").asText(), metadata.path("name").asText()),
        metadata.path("uid").asText(),
        task,
        task != null && marks.isSelected(metadata),
        PodMarks.hasFinalizer(metadata),
        grace,
        pod.path("spec").path("terminationGracePeriodSeconds").asLong(-1) == 0,
        status.isPending(),
        status.isFinished(),
        // With no grace left only finalizers keep a Pod, and no kubelet need ever finish it.
        status.isFinished() || grace == 0 ? status.ended() : status.progress(),
        status.logContainer());
  }

  static String path(String namespace, String name) {
    return namespace + "/" + name;
  }

  /** It was deleted before it finished. A Pod deleted afterwards is given no grace. */
  boolean interrupted() {
    return finished ? grace > 0 : grace >= 0;
  }
}
