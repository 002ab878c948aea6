package dev.detent.executor.pod;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Brings the executor's calls and the watch's news to the right task. Runs on the event loop. */
final class Tracker implements AutoCloseable {
  private final PodSettings settings;
  private final Timing timing;
  private final TaskRuntime.Host host;
  private final Dispatcher dispatcher;
  private final Map<TaskId, TrackedTask> tasks = new HashMap<>();
  private final PastTasks past = new PastTasks();

  /** The watch's last word on each Pod with our finalizer, by path, whoever follows it. */
  private final Map<String, PodView> held = new HashMap<>();

  Tracker(
      PodSettings settings,
      Timing timing,
      TaskRuntime.Host host,
      EventLoop loop,
      StepRunner runner) {
    this.settings = settings;
    this.timing = timing;
    this.host = host;
    this.dispatcher = new Dispatcher(loop, runner, settings.requestsPerSecond(), this::retire);
  }

  /** Takes {@code fresh} for a task that no runtime has been asked for before. */
  void follow(Task task, boolean fresh, boolean seen) {
    TrackedTask tracked = tasks.get(task.id());
    if (tracked == null) {
      tracked = track(task.id(), task, !fresh, wishes -> wishes.follow = true);
    } else {
      tracked.wishes.follow = true;
      tracked.reports.repeat();
    }
    if (seen && settings.allows(task.id().namespace())) {
      tracked.creation.fail(Observations.lost());
    }
    dispatcher.update(tracked);
  }

  void stop(TaskId id, boolean force) {
    Optional.ofNullable(tasks.get(id))
        .map(task -> task.reports)
        .filter(Reports::ended)
        .ifPresent(Reports::repeat);
    ask(
        id,
        wishes -> {
          wishes.follow = true;
          wishes.stop = true;
          wishes.force |= force;
        });
  }

  void ask(TaskId id, Consumer<Wishes> wish) {
    TrackedTask task = tasks.get(id);
    if (task == null) {
      task = track(id, null, true, wish);
    } else {
      task.wish(wish);
    }
    dispatcher.update(task);
  }

  void abandon(Predicate<TaskId> abandoned) {
    past.abandon(abandoned);
    for (TrackedTask task : tasks.values().stream().filter(t -> abandoned.test(t.id)).toList()) {
      tasks.remove(task.id);
      dispatcher.drop(task);
      task.pod().ifPresent(pod -> past.add(task.id, new PastTasks.Existed()));
    }
  }

  void changed(PodView pod, boolean leftWatch) {
    PodView before =
        pod.held() && pod.task() != null && !leftWatch
            ? held.put(pod.path(), pod)
            : held.remove(pod.path());
    TaskId id = pod.task() == null && before != null ? before.task() : pod.task();
    TrackedTask task = tasks.get(id);
    if (task != null) {
      if (pod.task() != null) {
        task.see(pod, true);
      }
      // A Pod leaves the watch when it is removed, but also when its label is changed.
      if (leftWatch || !pod.marked()) {
        task.suspect();
      }
      dispatcher.update(task);
    } else if (id != null
        && pod.held()
        && !leftWatch
        && past.wasNeverCreated(id)
        && host.mayCreate(id)) {
      ask(id, wishes -> wishes.discard = true);
    }
  }

  /** A Pod missing from a list may have vanished, or may be newer than the list. A read tells. */
  void listed(String namespace, Set<String> uids) {
    String prefix = namespace.isEmpty() ? "" : PodView.path(namespace, "");
    held.values().removeIf(pod -> pod.path().startsWith(prefix) && !uids.contains(pod.uid()));
    for (TrackedTask task : List.copyOf(tasks.values())) {
      if (namespace.isEmpty() || namespace.equals(task.id.namespace())) {
        if (task.pod().map(pod -> !uids.contains(pod.uid)).orElse(dispatcher.isInFlight(task))) {
          task.suspect();
        }
        // The server is answering again, so a wait that grew during an outage can end.
        task.backoff.reset();
        dispatcher.update(task);
      }
    }
  }

  void reportStrays() {
    for (PodView pod : held.values()) {
      TaskId id = pod.task();
      if (id != null && !tasks.containsKey(id)) {
        host.observed(id, new Observation.Stray());
      }
    }
  }

  @Override
  public void close() {
    dispatcher.close();
  }

  private TrackedTask track(
      TaskId id, @Nullable Task toCreate, boolean mayExist, Consumer<Wishes> wish) {
    TrackedTask task =
        new TrackedTask(id, timing, settings.outputOfSuccesses(), seen -> host.observed(id, seen));
    tasks.put(id, task);
    wish.accept(task.wishes);
    PastTasks.Past before = past.take(id);
    PodView watched = held.get(PodView.path(id.namespace(), id.name()));
    Optional<String> refusal = refusal(id, toCreate);
    if (refusal.isPresent()) {
      task.creation.fail(Observations.withoutPod(Outcome.REFUSED, "NotAllowed", refusal.get()));
    } else if (before instanceof PastTasks.Released released && !task.wishes.follow) {
      task.assumeReleased(released.uid());
    } else if (watched != null && id.equals(watched.task())) {
      task.wishes.discard |= before instanceof PastTasks.NeverCreated && !task.wishes.follow;
      task.see(watched, true);
    } else if (before instanceof PastTasks.NeverCreated never) {
      task.creation.fail(never.end());
    } else {
      if (before != null) {
        task.creation.fail(Observations.lost());
      } else if (toCreate != null) {
        task.creation.allow(toCreate);
      }
      if (before != null || mayExist) {
        task.creation.assumeMayExist();
        task.suspect();
      }
    }
    return task;
  }

  private Optional<String> refusal(TaskId id, @Nullable Task task) {
    if (!settings.allows(id.namespace())) {
      String allowed = String.join(", ", new TreeSet<>(settings.namespaces()));
      return Optional.of(
          "this executor runs no Pods in the namespace " + id.namespace() + ", only in " + allowed);
    }
    return task == null || task.template() instanceof PodTemplate
        ? Optional.empty()
        : Optional.of("a process cannot run as a Pod");
  }

  private void retire(TrackedTask task) {
    tasks.remove(task.id);
    KnownPod pod = task.pod().orElse(null);
    if (pod == null) {
      past.add(task.id, new PastTasks.NeverCreated(task.creation.end()));
    } else if (task.wishes.deletes()) {
      past.add(task.id, new PastTasks.Existed());
    } else {
      past.add(task.id, new PastTasks.Released(pod.uid));
    }
  }
}
