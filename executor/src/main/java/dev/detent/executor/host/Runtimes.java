package dev.detent.executor.host;

import dev.detent.executor.core.Action;
import dev.detent.executor.task.TaskRuntime;
import java.util.List;
import java.util.stream.Stream;

/** Where each kind of task runs. */
public record Runtimes(TaskRuntime pods, TaskRuntime processes) {
  TaskRuntime of(Action.Order order) {
    return order.process() ? processes : pods;
  }

  /** Processes come first, since asking them costs no request. */
  public List<TaskRuntime> all() {
    return Stream.of(processes, pods).distinct().toList();
  }
}
