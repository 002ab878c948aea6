package dev.detent.executor.pod;

import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.TaskId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The tasks that were lately let go, so that a repeated call or a late create does no harm. */
final class PastTasks {
  sealed interface Past {}

  /** It ended without a Pod. */
  record NeverCreated(Ended end) implements Past {}

  /** Its Pod was left in the cluster, without our finalizer. */
  record Released(String uid) implements Past {}

  /** It had a Pod, whatever has become of it. */
  record Existed() implements Past {}

  // Two bursts of 10,000 in a few megabytes. Repeats and late creates come within seconds.
  private static final int CAPACITY = 20_000;

  private final Map<TaskId, Past> tasks = new LinkedHashMap<>();

  @Nullable Past take(TaskId id) {
    return tasks.remove(id);
  }

  boolean wasNeverCreated(TaskId id) {
    return tasks.get(id) instanceof NeverCreated;
  }

  void add(TaskId id, Past past) {
    tasks.put(id, past);
    if (tasks.size() > CAPACITY) {
      tasks.remove(tasks.keySet().iterator().next());
    }
  }

  /** The next owner may yet create these, if their ends were never committed. */
  void abandon(Predicate<TaskId> abandoned) {
    tasks
        .entrySet()
        .removeIf(e -> e.getValue() instanceof NeverCreated && abandoned.test(e.getKey()));
  }
}
