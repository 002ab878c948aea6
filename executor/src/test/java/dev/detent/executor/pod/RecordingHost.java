package dev.detent.executor.pod;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Plays the executor, and keeps all that it is told. */
final class RecordingHost implements TaskRuntime.Host {
  private final Map<TaskId, List<Observation>> observations = new ConcurrentHashMap<>();
  final AtomicInteger ownershipChecks = new AtomicInteger();
  volatile boolean owner = true;

  @Override
  public void observed(TaskId task, Observation observation) {
    of(task).add(observation);
  }

  @Override
  public boolean mayCreate(TaskId task) {
    ownershipChecks.incrementAndGet();
    return owner;
  }

  List<Observation> of(TaskId task) {
    return observations.computeIfAbsent(task, id -> new CopyOnWriteArrayList<>());
  }

  <T extends Observation> List<T> all(Task task, Class<T> type) {
    return of(task.id()).stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Waits for the first observation of this type. */
  <T extends Observation> T first(Task task, Class<T> type) {
    PodFixture.eventually(() -> assertThat(of(task.id())).hasAtLeastOneElementOfType(type));
    return all(task, type).get(0);
  }
}
