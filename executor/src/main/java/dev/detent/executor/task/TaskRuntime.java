package dev.detent.executor.task;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks, as Pods or as processes. It is told only what has been committed to Kafka.
 *
 * <p>But for {@link #output}, every call returns at once, may come from any thread, and is safe to
 * repeat. The runtime keeps trying by itself until it has reported the matching {@link
 * Observation}, or the task is abandoned. {@link #stop}, {@link #release} and {@link #remove} work
 * on a task that this runtime has never heard of.
 */
public interface TaskRuntime extends AutoCloseable {
  /** The runtime's way back to the executor. Neither call blocks for long. */
  interface Host {
    void observed(TaskId task, Observation observation);

    /**
     * Whether this instance has lately been confirmed as the task's owner. Asked just before each
     * attempt to create, so that an executor which was frozen does not repeat its successor's work.
     * On false, ask again shortly.
     */
    boolean mayCreate(TaskId task);
  }

  /** Begins work. Called once, before anything else; does not wait for the cluster. */
  void open(Host host);

  /** Creates a task that no runtime has been asked for before, and follows it to its end. */
  void start(Task task);

  /**
   * Takes over a task that an earlier owner may have created. One that exists is followed. One that
   * does not is created only where that cannot run it twice, and otherwise ends as lost.
   *
   * @param seen it is known to have existed
   */
  void recover(Task task, boolean seen);

  /**
   * Ends a task, and reports {@link Observation.Ended}. One not yet created never will be.
   *
   * @param force without its grace period, and without waiting for a node that does not answer
   */
  void stop(TaskId task, boolean force);

  /** The outcome is committed: takes off the finalizer, and stops following the task. */
  void release(TaskId task);

  /** Deletes what is left of a task: its Pod, finalizer and all, or its saved output. */
  void remove(TaskId task);

  /** Another instance may own these now: creates none of them, and leaves the created ones be. */
  void abandon(Predicate<TaskId> tasks);

  /**
   * Opens a task's output; empty when there is none to be had here. This call blocks.
   *
   * @param container null for the first
   * @param tailLines negative for all
   */
  Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) throws IOException;

  /** Why this runtime cannot work just now, in one sentence. */
  Optional<String> trouble();

  @Override
  void close();
}
