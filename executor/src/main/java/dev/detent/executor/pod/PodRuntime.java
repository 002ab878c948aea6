package dev.detent.executor.pod;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks as Pods. A Pod has a fixed name, and a finalizer until its outcome is committed, so a
 * repeated create finds the first one instead of making a second.
 */
public final class PodRuntime implements TaskRuntime {
  private final ClusterAccess access;
  private final PodSettings settings;
  private final Timing timing;
  private final PodMarks marks;
  private final Transport transport;
  private final PodApi api;
  private final PodOutput output;
  private final EventLoop loop = new EventLoop();
  private final List<PodWatcher> watchers = new CopyOnWriteArrayList<>();
  private final ExecutorService watchThreads =
      Executors.newCachedThreadPool(EventLoop.daemons("pod-watch"));
  private volatile @Nullable Tracker tracker;

  public PodRuntime(ClusterAccess access, PodSettings settings, MeterRegistry registry) {
    this(access, settings, registry, Timing.DEFAULT);
  }

  PodRuntime(ClusterAccess access, PodSettings settings, MeterRegistry registry, Timing timing) {
    this.access = access;
    this.settings = settings;
    this.timing = timing;
    this.marks = new PodMarks(settings.installation());
    this.transport = new Transport(access, registry);
    this.api = new PodApi(transport, timing);
    this.output = new PodOutput(api, marks, timing);
  }

  @Override
  public void open(Host host) {
    Tracker opened =
        new Tracker(settings, timing, host, loop, new StepRunner(api, marks, output, host));
    tracker = opened;
    loop.repeat(timing.sweep(), opened::reportStrays);
    PodWatcher.Listener listener =
        new PodWatcher.Listener() {
          @Override
          public void changed(PodView pod, boolean leftWatch) throws InterruptedException {
            loop.runWhenThereIsRoom(() -> opened.changed(pod, leftWatch));
          }

          @Override
          public void listed(String namespace, Set<String> uids) throws InterruptedException {
            loop.runWhenThereIsRoom(() -> opened.listed(namespace, uids));
          }
        };
    for (String namespace : settings.namespaces().isEmpty() ? Set.of("") : settings.namespaces()) {
      watchers.add(new PodWatcher(api, marks, timing, namespace, listener));
    }
    watchers.forEach(watchThreads::execute);
  }

  @Override
  public void start(Task task) {
    tell(tracker -> tracker.follow(task, true, false));
  }

  @Override
  public void recover(Task task, boolean seen) {
    tell(tracker -> tracker.follow(task, false, seen));
  }

  @Override
  public void stop(TaskId task, boolean force) {
    tell(tracker -> tracker.stop(task, force));
  }

  @Override
  public void release(TaskId task) {
    tell(tracker -> tracker.ask(task, wishes -> wishes.release = true));
  }

  @Override
  public void remove(TaskId task) {
    tell(tracker -> tracker.ask(task, wishes -> wishes.remove = true));
  }

  @Override
  public void abandon(Predicate<TaskId> tasks) {
    tell(tracker -> tracker.abandon(tasks));
  }

  @Override
  public Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) throws IOException {
    return settings.allows(task.namespace())
        ? output.open(task, container, tailLines, follow)
        : Optional.empty();
  }

  @Override
  public Optional<String> trouble() {
    return watchers.stream()
        .flatMap(watcher -> watcher.trouble().stream())
        .findFirst()
        .map(cause -> "Cannot watch Pods at " + access.server() + ": " + cause);
  }

  /** Leaves every Pod as it is, for the next owner. */
  @Override
  public void close() {
    watchThreads.shutdownNow();
    loop.close();
    if (tracker != null) {
      tracker.close();
    }
    transport.close();
  }

  private void tell(Consumer<Tracker> call) {
    Tracker opened = requireNonNull(tracker, "the Pod runtime has not been opened");
    loop.run(() -> call.accept(opened));
  }
}
