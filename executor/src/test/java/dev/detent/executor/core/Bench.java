package dev.detent.executor.core;

import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Action.Verb;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** One Job on a hand-set clock, with a record of all that the core has asked for. */
final class Bench {
  final MemoryJobStore store = new MemoryJobStore();
  final List<Action.Order> orders = new ArrayList<>();
  final List<JobStatus> statuses = new ArrayList<>();
  final Invocation.Start start;
  Jobs jobs = new Jobs(store);
  Instant now = TestJobs.SLOT;

  Bench(String spec) {
    start = TestJobs.start(spec);
    invoke(start);
  }

  Bench invoke(Invocation invocation) {
    return take(jobs.invoke(TestJobs.KEY, invocation, now));
  }

  Bench kill() {
    return invoke(TestJobs.kill(start));
  }

  Bench remove() {
    return invoke(TestJobs.remove(start));
  }

  /** Moves to that many seconds after the start, ticking at each due time on the way. */
  Bench at(long seconds) {
    Instant until = TestJobs.SLOT.plusSeconds(seconds);
    for (var due = jobs.nextDue();
        due.isPresent() && !due.get().isAfter(until);
        due = jobs.nextDue()) {
      now = due.get().isAfter(now) ? due.get() : now;
      take(jobs.tick(now));
    }
    now = until;
    return this;
  }

  /** Comes back from an outage at that many seconds, and gives the inherited orders. */
  List<Action.Order> restartAt(long seconds) {
    now = TestJobs.SLOT.plusSeconds(seconds);
    jobs = new Jobs(store);
    return jobs.takeOver(now).orders();
  }

  TaskId task(int index, int attempt) {
    return Tasks.id(TestJobs.KEY, start, index, attempt);
  }

  Bench see(int index, int attempt, Observation observation) {
    return take(jobs.observe(task(index, attempt), observation, now));
  }

  Bench runs(int index, int attempt) {
    return see(index, attempt, new Observation.Running(now, null, 0));
  }

  Bench exits(int index, int attempt, int code) {
    return see(index, attempt, TestJobs.exited(code, now));
  }

  /** The tasks given this order so far, as {@code index/attempt}. */
  List<String> ordered(Verb verb) {
    return orders.stream()
        .filter(order -> order.verb() == verb)
        .map(order -> order.task().index() + "/" + order.task().attempt())
        .toList();
  }

  List<String> started() {
    return ordered(Verb.START);
  }

  JobStatus last() {
    return statuses.get(statuses.size() - 1);
  }

  JobPhase phase() {
    return last().phase();
  }

  Bench take(List<Action> actions) {
    for (Action action : actions) {
      if (action instanceof Action.Order order) {
        orders.add(order);
      } else {
        statuses.add(((Action.Report) action).status());
      }
    }
    return this;
  }
}
