package dev.detent.executor;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.host.RefusingRuntime;
import dev.detent.executor.process.LocalPods;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.TaskTemplate;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a Pod's command as a process. Process tasks pass through as they are. */
final class LocalPodRuntime implements TaskRuntime {
  private final TaskRuntime processes;
  private volatile @Nullable Host host;

  LocalPodRuntime(TaskRuntime processes) {
    this.processes = processes;
  }

  @Override
  public void open(Host host) {
    this.host = host;
    processes.open(host);
  }

  @Override
  public void start(Task task) {
    asProcess(task).ifPresent(processes::start);
  }

  @Override
  public void recover(Task task, boolean seen) {
    asProcess(task).ifPresent(process -> processes.recover(process, seen));
  }

  @Override
  public void stop(TaskId task, boolean force) {
    processes.stop(task, force);
  }

  @Override
  public void release(TaskId task) {
    processes.release(task);
  }

  @Override
  public void remove(TaskId task) {
    processes.remove(task);
  }

  @Override
  public void abandon(Predicate<TaskId> tasks) {
    processes.abandon(tasks);
  }

  @Override
  public Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) throws IOException {
    return processes.output(task, container, tailLines, follow);
  }

  @Override
  public Optional<String> trouble() {
    return processes.trouble();
  }

  @Override
  public void close() {
    processes.close();
  }

  /** Empty, with the refusal reported, if the Pod needs a cluster. */
  private Optional<Task> asProcess(Task task) {
    if (!(task.template() instanceof TaskTemplate.PodTemplate pod)) {
      return Optional.of(task);
    }
    try {
      return Optional.of(new Task(task.id(), task.slot(), LocalPods.asProcess(pod)));
    } catch (Refusal refusal) {
      requireNonNull(host)
          .observed(task.id(), RefusingRuntime.refused("NeedsCluster", refusal.getMessage()));
      return Optional.empty();
    }
  }
}
