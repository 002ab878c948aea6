package dev.detent.executor.host;

import dev.detent.executor.core.Action;
import dev.detent.executor.task.TaskRuntime;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where each kind of task runs.
 *
 * @param namespaces the only ones to work in; all when empty
 * @param elsewhere takes the tasks of any other namespace
 */
public record Runtimes(
    TaskRuntime pods, TaskRuntime processes, List<String> namespaces, TaskRuntime elsewhere) {
  public Runtimes(TaskRuntime pods, TaskRuntime processes, List<String> namespaces) {
    this(pods, processes, namespaces, RefusingRuntime.onlyIn(namespaces));
  }

  TaskRuntime of(Action.Order order) {
    if (!namespaces.isEmpty() && !namespaces.contains(order.task().namespace())) {
      return elsewhere;
    }
    return order.process() ? processes : pods;
  }

  /** Processes come first, since asking them costs no request. */
  public List<TaskRuntime> all() {
    return Stream.of(processes, pods, elsewhere).distinct().toList();
  }
}
