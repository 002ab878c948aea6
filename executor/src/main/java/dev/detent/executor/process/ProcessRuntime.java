package dev.detent.executor.process;

import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks as processes on this host. Each runs under a small shell script that outlives the
 * executor and saves its output and exit code, and carries a marker in its environment by which any
 * later executor on the host finds it. An attempt that cannot be found is lost, never run again.
 */
public final class ProcessRuntime implements TaskRuntime {
  private final TaskDirectory directory;
  private final ProcessSettings settings;
  private final Supervisor supervisor;
  private volatile @Nullable Thread thread;

  /**
   * Touches nothing until it is opened.
   *
   * @param directory this executor's own, and the same after a restart
   */
  public ProcessRuntime(Path directory, ProcessSettings settings) {
    this(directory, settings, Platform.detect());
  }

  ProcessRuntime(Path directory, ProcessSettings settings, Platform platform) {
    this.directory = new TaskDirectory(directory);
    this.settings = settings;
    supervisor = new Supervisor(this.directory, settings, platform);
  }

  @Override
  public void open(Host host) {
    Thread worker = new Thread(() -> supervisor.run(host), "detent-processes");
    worker.setDaemon(true);
    worker.start();
    thread = worker;
  }

  @Override
  public void start(Task task) {
    supervisor.ask(task.id(), attempt -> attempt.follow(task, true, false));
  }

  @Override
  public void recover(Task task, boolean seen) {
    supervisor.ask(task.id(), attempt -> attempt.follow(task, false, seen));
  }

  @Override
  public void stop(TaskId task, boolean force) {
    supervisor.ask(task, attempt -> attempt.stop(force));
  }

  @Override
  public void release(TaskId task) {
    supervisor.ask(task, Attempt::release);
  }

  @Override
  public void remove(TaskId task) {
    supervisor.ask(task, Attempt::remove);
  }

  /** One that is running is still reported until it ends: no other host could do so. */
  @Override
  public void abandon(Predicate<TaskId> tasks) {
    supervisor.abandon(tasks);
  }

  @Override
  public Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) throws IOException {
    Marker marker = Marker.of(task);
    TaskFolder folder = directory.folder(marker);
    if (!Files.isDirectory(folder.path())) {
      return Optional.empty();
    }
    return Optional.of(
        Output.open(
            folder,
            settings.maxOutputBytes(),
            tailLines,
            () -> follow && supervisor.isOpen(marker)));
  }

  @Override
  public Optional<String> trouble() {
    return supervisor.trouble();
  }

  /** Ends the running tasks, and leaves their ends on disk. Waiting ones start after a restart. */
  @Override
  public void close() {
    supervisor.close();
    Thread worker = thread;
    if (worker != null) {
      try {
        worker.join(Supervisor.CLOSE_LIMIT.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
