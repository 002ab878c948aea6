package dev.detent.scheduler.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.core.Action;
import dev.detent.executor.core.Jobs;
import dev.detent.executor.core.MemoryJobStore;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobStatus;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** The executor's real core, over a make-believe cluster whose tasks end when they please. */
final class SimulatedExecutor {
  /** Tasks that exist and have not ended, whatever anyone believes. */
  final Set<TaskId> alive = new LinkedHashSet<>();

  /** Tasks whose Pods are still there. */
  final Set<TaskId> pods = new HashSet<>();

  final Deque<JobStatus> reports = new ArrayDeque<>();
  final MemoryJobStore store = new MemoryJobStore();

  private final Random random;
  private final Set<TaskId> everCreated = new HashSet<>();
  private final Map<TaskId, Observation> endings = new HashMap<>();
  private final Deque<Action.Order> orders = new ArrayDeque<>();
  private Jobs jobs = new Jobs(store);

  SimulatedExecutor(Random random) {
    this.random = random;
  }

  void invoke(Invocation invocation, Instant now) {
    commit(jobs.invoke(Story.KEY, invocation, now));
  }

  /** Carries out at most so many orders, so that a crash can fall between any two. */
  void work(int limit, Instant now) {
    commit(jobs.tick(now));
    for (int i = 0; i < limit && !orders.isEmpty(); i++) {
      Action.Order order = orders.remove();
      if (jobs.stands(order)) {
        carryOut(order, now);
      }
    }
  }

  void crash(Instant now) {
    orders.clear();
    jobs = new Jobs(store);
    orders.addAll(jobs.takeOver(now).orders());
  }

  void endOne(Instant now) {
    if (!alive.isEmpty()) {
      end(List.copyOf(alive).get(random.nextInt(alive.size())), random.nextInt(3) > 0, now);
    }
  }

  private void carryOut(Action.Order order, Instant now) {
    TaskId task = order.task();
    switch (order.verb()) {
      case START, RECOVER -> {
        if (!pods.contains(task)) {
          assertThat(everCreated.add(task)).as("%s is created once", task).isTrue();
          pods.add(task);
          alive.add(task);
        }
        observe(task, endings.getOrDefault(task, new Observation.Running(now, null, 0)), now);
      }
      // A task may take its time over SIGTERM.
      case STOP, FORCE_STOP -> {
        if (!alive.contains(task)
            || order.verb() == Action.Verb.FORCE_STOP
            || random.nextBoolean()) {
          end(task, random.nextBoolean(), now);
        }
      }
      case RELEASE -> observe(task, new Observation.Released(), now);
      case REMOVE -> {
        assertThat(alive).doesNotContain(task);
        pods.remove(task);
        observe(task, new Observation.Removed(), now);
      }
    }
  }

  private void end(TaskId task, boolean success, Instant now) {
    alive.remove(task);
    Observation.Outcome outcome =
        success ? Observation.Outcome.SUCCEEDED : Observation.Outcome.FAILED;
    observe(
        task,
        endings.computeIfAbsent(
            task,
            t -> new Observation.Ended(outcome, null, now, null, null, List.of(), Map.of(), null)),
        now);
  }

  private void observe(TaskId task, Observation seen, Instant now) {
    commit(jobs.observe(task, seen, now));
  }

  private void commit(List<Action> actions) {
    for (Action action : actions) {
      if (action instanceof Action.Report report) {
        reports.add(report.status());
      } else {
        orders.add((Action.Order) action);
      }
    }
  }
}
