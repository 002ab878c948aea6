package dev.detent.scheduler.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Drives both cores through random edits, commands, outages and outcomes. The slots that are owed
 * are worked out here by arithmetic, with no help from the schedule language.
 */
class SimulationTest {
  private static final int STEPS = 400;
  private static final List<Integer> PERIODS = List.of(2, 5, 10, 30);
  private static final List<String> POLICIES =
      List.of("Allow", "Forbid", "Postpone", "Enqueue", "Replace");

  private final Story story = new Story("10:00");
  private final TreeSet<Long> owed = new TreeSet<>();
  private final Set<Long> accounted = new HashSet<>();
  private Random random;
  private SimulatedExecutor executor;
  private int eventsChecked;
  private int invocationsDelivered;
  private int period;
  private int limit = Integer.MAX_VALUE;
  private final Set<String> unfinished = new HashSet<>();

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGuaranteesHoldAfterEveryStep(int seed) {
    random = new Random(seed);
    executor = new SimulatedExecutor(random);
    edit();
    for (int step = 0; step < STEPS; step++) {
      act();
      check();
    }
    story.take(new Input.Delete(null));
    period = 0;
    for (int round = 0; round < 30; round++) {
      deliver(Integer.MAX_VALUE);
      pass(20_000);
      check();
    }

    assertThat(accounted).hasSizeGreaterThan(20).isEqualTo(owed);
    assertThat(story.events(Event.Finished.class))
        .extracting(Event.Finished::uid)
        .doesNotHaveDuplicates()
        .containsAll(story.starts().stream().map(Invocation.Start::uid).toList());
    assertThat(story.state).isNull();
    assertThat(story.jobs).isEmpty();
    assertThat(executor.pods).isEmpty();
    assertThat(executor.store.size()).isZero();
  }

  private void act() {
    int dice = random.nextInt(100);
    if (dice < 30) {
      pass(random.nextInt(4000));
      story.wake();
    } else if (dice < 36) {
      // The scheduler is down, or something reaches it between a slot and its tick.
      pass(random.nextInt(5) == 0 ? 120_000 : 3000);
    } else if (dice < 62) {
      deliver(1 + random.nextInt(8));
    } else if (dice < 80) {
      executor.endOne(story.now);
    } else if (dice < 83) {
      executor.crash(story.now);
    } else if (dice < 89) {
      edit();
    } else if (dice < 90) {
      story.take(new Input.Delete(null));
      check();
      unfinished.clear();
      edit();
    } else {
      command();
    }
  }

  private void pass(long millis) {
    long from = story.now.getEpochSecond();
    story.now = story.now.plusMillis(millis);
    for (long second = from + 1; period > 0 && second <= story.now.getEpochSecond(); second++) {
      if (second % period == 0) {
        owed.add(second);
      }
    }
  }

  private void edit() {
    String policy = POLICIES.get(random.nextInt(POLICIES.size()));
    int max = 1 + random.nextInt(2);
    int before = limit;
    period = PERIODS.get(random.nextInt(PERIODS.size()));
    story.apply(
        """
        schedule: {expression: '*/%d * * * * * *', disabled: %b, %s catchUp: {policy: %s}},
        concurrency: {policy: %s %s}, history: {successful: %d},
        job: {maxAttempts: %d, retryDelaySeconds: 2, runningTimeoutSeconds: 40, parallelism: {withCount: %d},
              taskTemplate: {process: {command: ['true']}}}"""
            .formatted(
                period,
                random.nextInt(8) == 0,
                random.nextBoolean() ? "startingDeadlineSeconds: 15," : "",
                random.nextBoolean() ? "Latest" : "All, limit: 3",
                policy,
                policy.equals("Allow")
                    ? ""
                    : ", maxConcurrency: "
                        + max
                        + (policy.equals("Enqueue") ? ", maxQueued: 2" : ""),
                random.nextInt(3),
                1 + random.nextInt(3),
                1 + random.nextInt(2)));
    // One step can start a due slot under the old limit and a waiting one under the new.
    int next = policy.equals("Allow") ? Integer.MAX_VALUE : max;
    limit = Math.max(before, next);
    check();
    limit = next;
  }

  private void command() {
    String id = random.nextInt(5) == 0 ? "id-" + random.nextInt(5) : story.id();
    story.obey(
        switch (random.nextInt(7)) {
          case 0 -> new Command.Pause(id, null);
          case 1, 2, 3 -> new Command.Resume(id);
          case 4 -> new Command.Kill(id, null);
          case 5 -> new Command.Backfill(id, story.now.minusSeconds(20), story.now);
          default -> Command.Run.of(id);
        });
  }

  private void deliver(int limit) {
    for (int i = 0; i < limit && invocationsDelivered < story.invocations.size(); i++) {
      executor.invoke(story.invocations.get(invocationsDelivered++), story.now);
    }
    executor.work(limit, story.now);
    for (int i = 0; i < limit && !executor.reports.isEmpty(); i++) {
      story.take(new Input.Report(executor.reports.remove()));
      check();
    }
  }

  private void check() {
    for (Event event : story.events.subList(eventsChecked, story.events.size())) {
      if (event instanceof Event.Started started) {
        unfinished.add(started.uid());
        assertThat(unfinished).as("Jobs that hold a place").hasSizeLessThanOrEqualTo(limit);
        if (started.trigger() == Trigger.SCHEDULE) {
          account(started.slot(), started.slot(), 1);
        }
      } else if (event instanceof Event.Skipped skipped) {
        account(skipped.first(), skipped.last(), skipped.count());
      } else if (event instanceof Event.Finished finished) {
        unfinished.remove(finished.uid());
        assertThat(executor.alive)
            .extracting(TaskId::jobUid)
            .as("a place is given up only when its tasks have ended")
            .doesNotContain(finished.uid());
      }
    }
    eventsChecked = story.events.size();
    checkNoSlotIsLost();
  }

  private void account(Instant first, Instant last, long count) {
    Set<Long> slots = owed.subSet(first.getEpochSecond(), true, last.getEpochSecond(), true);
    assertThat(slots)
        .as("the slots from %s to %s, under the schedule then in force", first, last)
        .hasSize((int) count);
    slots.forEach(
        slot -> assertThat(accounted.add(slot)).as("slot %d is accounted for once", slot).isTrue());
  }

  /** A slot that has no event yet is waiting, is still due, or is part of a pause. */
  private void checkNoSlotIsLost() {
    State state = story.state;
    Set<Long> open = new TreeSet<>(owed);
    open.removeAll(accounted);
    if (state != null) {
      state.queue().stream()
          .filter(queued -> queued.job().trigger() == Trigger.SCHEDULE)
          .forEach(queued -> open.remove(queued.job().slot().getEpochSecond()));
      long pendingFrom =
          state.idle() != null
              ? state.idle().since().getEpochSecond() + 1
              : state.nextSlot().getEpochSecond();
      open.removeIf(slot -> slot >= pendingFrom);
    }
    assertThat(open).as("slots that nothing will account for").isEmpty();
  }
}
