package dev.detent.executor.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.TestJobs;
import dev.detent.executor.core.Action.Verb;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.TaskId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Random Jobs meet random news, repeats, kills, crashes and steps of the clock. */
class LifecyclePropertyTest {
  @Property(tries = 1500, seed = "20270101")
  void everyJobFinishesOnceAfterItsTasksAndLeavesNothing(@ForAll("seeds") long seed) {
    World world = new World(new Random(seed));
    for (int i = 0; i < 60; i++) {
      world.anything();
    }
    world.runOut();

    Bench job = world.job;
    assertThat(job.started()).doesNotHaveDuplicates();
    assertThat(job.statuses)
        .filteredOn(status -> status.phase().finished())
        .containsExactly(job.last());
    assertThat(job.last().progress().attempts()).isEqualTo(job.started().size());
    assertThat(job.statuses.stream().flatMap(status -> status.tasks().stream()))
        .filteredOn(task -> task.phase().ended())
        .extracting(task -> task.index() + "/" + task.attempt())
        .containsExactlyInAnyOrderElementsOf(job.started());
    assertThat(job.ordered(Verb.REMOVE)).containsAll(job.started());
    assertThat(job.store.size()).isZero();
    assertThat(job.jobs.nextDue()).isEmpty();
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  private static final class World {
    final Random random;
    final Bench job;
    final int maxRunning;
    final List<TaskId> all = new ArrayList<>();
    final List<TaskId> alive = new ArrayList<>();
    final List<Action.Order> chores = new ArrayList<>();
    int read;

    World(Random random) {
      this.random = random;
      maxRunning = 1 + random.nextInt(5);
      job =
          new Bench(
              """
              'maxAttempts': %d, 'retryDelaySeconds': %d, 'maxFailedTasks': %s, 'maxRestarts': %s,
              'pendingTimeoutSeconds': %d, 'runningTimeoutSeconds': %d, 'jobTimeoutSeconds': %d,
              'failureRules': [{'action': '%s', 'onExitCodes': {'operator': 'In', 'values': [2]}}],
              'parallelism': {'withCount': %d, 'maxRunning': %d, 'maxFailedIndexes': %d,
                'completionStrategy': '%s', 'successRules': [%s]}
              """
                  .formatted(
                      pick(1, 2, 20),
                      pick(0, 7),
                      pick("null", "5"),
                      pick("null", "4"),
                      pick(0, 30),
                      pick(0, 50),
                      pick(0, 0, 200),
                      pick("Ignore", "FailIndex", "FailJob", "Count"),
                      pick(1, 3, 8),
                      maxRunning,
                      pick(0, 2, 8),
                      pick("AllSuccessful", "AnySuccessful", "WorkQueue"),
                      pick("", "{'succeededCount': 2}")));
      check();
    }

    void anything() {
      TaskId task = all.get(random.nextInt(all.size()));
      switch (random.nextInt(12)) {
        case 0, 1 -> see(task, new Observation.Running(job.now, null, random.nextInt(3)));
        case 2 ->
            see(task, new Observation.Pending(pick("CrashLoopBackOff", "Unschedulable"), null, 0));
        case 3, 4, 5 -> endOne();
        case 6 ->
            see(task, pick(new Observation.Stray(), new Observation.NotCreated("Quota", "full")));
        case 7 -> job.at(in(random.nextInt(45) - 5));
        case 8 -> answerChores();
        case 9 -> crash();
        case 10 -> {
          if (!alive.contains(task)) {
            see(task, TestJobs.exited(pick(0, 1), job.now));
          }
        }
        default -> {
          // A start is promised to be harmless only until shortly after removal.
          if (!job.phase().finished()) {
            job.invoke(
                pick(job.start, job.start, TestJobs.remove(job.start), TestJobs.kill(job.start)));
          }
        }
      }
      check();
    }

    /** With every task ending and every order answered, the Job must get to its end unaided. */
    void runOut() {
      job.remove();
      for (int i = 0; i < 2000 && job.store.size() > 0; i++) {
        check();
        endOne();
        answerChores();
        job.at(in(5));
      }
    }

    private long in(int seconds) {
      return Duration.between(TestJobs.SLOT, job.now).toSeconds() + seconds;
    }

    private void endOne() {
      if (!alive.isEmpty()) {
        TaskId task = alive.remove(random.nextInt(alive.size()));
        see(
            task,
            random.nextInt(30) == 0
                ? TestJobs.lost(Outcome.REFUSED, "Invalid", Map.of(), job.now)
                : TestJobs.exited(pick(0, 1, 1, 1, 2), job.now));
      }
    }

    private void crash() {
      chores.clear();
      List<Action.Order> inherited = job.restartAt(in(random.nextInt(20)));
      List<TaskId> unfinished = new ArrayList<>();
      for (Action.Order order : inherited) {
        if (order.verb() == Verb.RELEASE || order.verb() == Verb.REMOVE) {
          chores.add(order);
        } else {
          unfinished.add(order.task());
        }
      }
      assertThat(unfinished).containsExactlyInAnyOrderElementsOf(alive);
    }

    private void answerChores() {
      for (Action.Order order : chores) {
        see(
            order.task(),
            order.verb() == Verb.RELEASE ? new Observation.Released() : new Observation.Removed());
      }
      chores.clear();
    }

    private void see(TaskId task, Observation observation) {
      job.see(task.index(), task.attempt(), observation);
    }

    private void check() {
      for (; read < job.orders.size(); read++) {
        Action.Order order = job.orders.get(read);
        if (order.verb() == Verb.START) {
          assertThat(alive).noneMatch(other -> other.index() == order.task().index());
          alive.add(order.task());
          all.add(order.task());
        } else if (order.verb() == Verb.RELEASE || order.verb() == Verb.REMOVE) {
          assertThat(alive).doesNotContain(order.task());
          chores.add(order);
        }
      }
      assertThat(alive)
          .hasSize(job.last().progress().active())
          .hasSizeLessThanOrEqualTo(job.phase().finished() ? 0 : maxRunning);
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
      return choices[random.nextInt(choices.length)];
    }
  }
}
