package dev.detent.executor.host;

import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Notes each call as {@code verb task-name}, and does nothing. */
final class RecordingRuntime implements TaskRuntime {
  final List<String> calls = new CopyOnWriteArrayList<>();
  final List<Predicate<TaskId>> abandoned = new CopyOnWriteArrayList<>();
  volatile Host host;
  volatile String trouble;
  volatile Consumer<Task> onStart = task -> {};

  @Override
  public void open(Host host) {
    this.host = host;
  }

  @Override
  public void start(Task task) {
    onStart.accept(task);
    calls.add("start " + task.id().name());
  }

  @Override
  public void recover(Task task, boolean seen) {
    calls.add((seen ? "follow " : "recover ") + task.id().name());
  }

  @Override
  public void stop(TaskId task, boolean force) {
    calls.add((force ? "force " : "stop ") + task.name());
  }

  @Override
  public void release(TaskId task) {
    calls.add("release " + task.name());
  }

  @Override
  public void remove(TaskId task) {
    calls.add("remove " + task.name());
  }

  @Override
  public void abandon(Predicate<TaskId> tasks) {
    abandoned.add(tasks);
  }

  @Override
  public Optional<InputStream> output(
      TaskId task, String container, int tailLines, boolean follow) {
    return Optional.empty();
  }

  @Override
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  @Override
  public void close() {}
}
