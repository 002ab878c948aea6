package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The executor's core: the Jobs of one store, moved on by inputs and a clock that the caller sets.
 * The caller commits the store together with each call's reports, and only then carries out its
 * orders. To play a crash, make another instance on the same store and call {@link #takeOver}.
 *
 * <p>A call that throws has changed nothing, unless the store itself failed. Not thread-safe.
 */
public final class Jobs {
  /** Hears of changes that are worth measuring. */
  public interface Listener {
    /** The number of tasks that have not ended has changed by this much. */
    default void active(int change) {}

    /** The first task of a scheduled Job has been seen to exist. */
    default void firstTask(Instant slot) {}
  }

  /**
   * What a new owner inherits.
   *
   * @param orders those that were committed and have not been answered
   * @param active the Jobs that have tasks under way
   */
  public record Inheritance(List<Action.Order> orders, List<JobId> active) {}

  /**
   * After a takeover, a time-out waits this long for word of its task, which may have started or
   * succeeded while nobody was watching.
   */
  private static final long HEARING_MILLIS = 15_000;

  private final JobStore store;
  private final Listener listener;
  private final Timers timers = new Timers();

  public Jobs(JobStore store) {
    this(store, new Listener() {});
  }

  public Jobs(JobStore store, Listener listener) {
    this.store = store;
    this.listener = listener;
  }

  /** Reads a store that another instance has used. Call it once, before anything else. */
  public Inheritance takeOver(Instant now) {
    long heard = now.toEpochMilli() + HEARING_MILLIS;
    Inheritance found = new Inheritance(new ArrayList<>(), new ArrayList<>());
    store.scan(
        job -> {
          int active = job.load().active();
          if (active > 0) {
            listener.active(active);
            found.active().add(job.id());
          }
          long earliest = active > 0 && !job.decided() ? heard : 0;
          timers.set(new Input.Tick(job.id(), null), Math.max(earliest, job.dueAt()));
        },
        (job, index) -> {
          long due = index.dueAt(job.header().timeouts());
          timers.set(
              new Input.Tick(job.id(), index.number()),
              Math.max(index.task() == null ? 0 : heard, due));
          Orders.outstanding(job, index, found.orders()::add);
        });
    return found;
  }

  public List<Action> invoke(String key, Invocation invocation, Instant now) {
    return apply(new Input.Invoked(key, invocation), now);
  }

  public List<Action> observe(TaskId task, Observation observation, Instant now) {
    return apply(new Input.Observed(task, observation), now);
  }

  /** Applies every tick that is due. */
  public List<Action> tick(Instant now) {
    List<Action> actions = new ArrayList<>();
    for (var due = pollDue(now); due.isPresent(); due = pollDue(now)) {
      actions.addAll(apply(due.get(), now));
    }
    return actions;
  }

  /** Takes out the earliest tick that is due, for a caller that bounds its work. */
  public Optional<Input.Tick> pollDue(Instant now) {
    return timers.poll(now.toEpochMilli());
  }

  /** When a tick is next needed, which may be in the past. */
  public Optional<Instant> nextDue() {
    long next = timers.next();
    return next == Timeouts.NEVER ? Optional.empty() : Optional.of(Instant.ofEpochMilli(next));
  }

  public List<Action> apply(Input input, Instant now) {
    JobId id = input.job();
    Job before = store.job(id);
    Step step = Lifecycle.step(store, before, input, now.toEpochMilli());
    Job job = step.job();
    if (step.begun() != null) {
      store.putStart(id, step.begun());
    } else if (before != null
        && !before.phase().finished()
        && job != null
        && job.phase().finished()) {
      store.putStart(id, null);
    }
    if (!Objects.equals(before, job)) {
      store.putJob(id, job);
      measure(before, job);
    }
    for (Index index : step.indexes()) {
      store.putIndex(id, index.number(), index);
    }
    for (int number : step.dropped()) {
      store.putIndex(id, number, null);
      timers.set(new Input.Tick(id, number), Timeouts.NEVER);
    }
    if (job != null && !(input instanceof Input.Adopted)) {
      arm(job, step, input);
    }
    return step.actions();
  }

  /** Whether a committed order is still worth carrying out. */
  public boolean stands(Action.Order order) {
    return Orders.stands(store, order);
  }

  /** Whether an active task is known to have existed, and so must never be created again. */
  public boolean seen(TaskId id) {
    Index index = store.index(JobId.of(id), id.index());
    Attempt task = index == null ? null : index.active(id.attempt());
    return task != null && task.state() != Attempt.State.UNSEEN;
  }

  /** Builds the task of an order that {@link #stands}. */
  public Task task(TaskId id) {
    return Tasks.build(id, requireNonNull(store.start(JobId.of(id)), "the Job's start is missing"));
  }

  private void arm(Job job, Step step, Input input) {
    Timeouts timeouts = job.header().timeouts();
    timers.set(new Input.Tick(job.id(), null), job.dueAt());
    for (Index index : step.indexes()) {
      timers.set(new Input.Tick(job.id(), index.number()), index.dueAt(timeouts));
    }
    // A tick that changed nothing has still been taken out of the timers.
    if (input instanceof Input.Tick tick && tick.index() != null) {
      Index index = store.index(job.id(), tick.index());
      timers.set(tick, index == null ? Timeouts.NEVER : index.dueAt(timeouts));
    }
  }

  private void measure(@Nullable Job before, @Nullable Job job) {
    if (job == null) {
      return;
    }
    listener.active(job.load().active() - (before == null ? 0 : before.load().active()));
    if (before != null
        && job.existed()
        && !before.existed()
        && job.header().trigger() == Trigger.SCHEDULE) {
      listener.firstTask(job.header().slot());
    }
  }
}
