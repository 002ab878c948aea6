package dev.detent.executor.host;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes the place of a runtime that this executor was not given, and fails its tasks. */
public final class RefusingRuntime implements TaskRuntime {
  private final String reason;
  private final String message;
  private volatile @Nullable Host host;

  private RefusingRuntime(String reason, String message) {
    this.reason = reason;
    this.message = message;
  }

  public static TaskRuntime noCluster() {
    return new RefusingRuntime(
        "NoCluster",
        "This executor has no Kubernetes cluster. Give it one with --kubeconfig, or run the Pod's"
            + " command on its host with --run-pods-locally.");
  }

  public static TaskRuntime noProcesses() {
    return new RefusingRuntime(
        "ProcessesNotAllowed",
        "This executor does not run process tasks, which would run on its host. Start it with"
            + " --allow-processes, or use a Pod template.");
  }

  static TaskRuntime onlyIn(List<String> namespaces) {
    return new RefusingRuntime(
        "NotAllowed",
        "This executor works only in these namespaces: %s. Start it with other --namespaces, or move the JobConfig."
            .formatted(String.join(", ", namespaces)));
  }

  /** The end of a task that was never created. */
  public static Observation refused(String reason, @Nullable String message) {
    return new Observation.Ended(
        Observation.Outcome.REFUSED,
        null,
        Instant.now(),
        reason,
        message,
        List.of(),
        Map.of(),
        null);
  }

  @Override
  public void open(Host host) {
    this.host = host;
  }

  @Override
  public void start(Task task) {
    stop(task.id(), false);
  }

  @Override
  public void recover(Task task, boolean seen) {
    stop(task.id(), false);
  }

  @Override
  public void stop(TaskId task, boolean force) {
    report(task, refused(reason, message));
  }

  @Override
  public void release(TaskId task) {
    report(task, new Observation.Released());
  }

  @Override
  public void remove(TaskId task) {
    report(task, new Observation.Removed());
  }

  @Override
  public void abandon(Predicate<TaskId> tasks) {}

  @Override
  public Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) {
    return Optional.empty();
  }

  @Override
  public Optional<String> trouble() {
    return Optional.empty();
  }

  @Override
  public void close() {}

  private void report(TaskId task, Observation observation) {
    requireNonNull(host).observed(task, observation);
  }
}
