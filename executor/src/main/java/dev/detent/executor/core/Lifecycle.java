package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.task.Observation;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Job's life as a function: {@code (state, input, now) -> (state, actions)}. */
final class Lifecycle {
  /** Indexes that one step stops or removes, which bounds its records and its time. */
  static final int SWEEP = 250;

  private Lifecycle() {}

  static Step step(JobStore state, @Nullable Job job, Input input, long now) {
    if (job == null) {
      return unknown(state, input, now);
    }
    if (job.removal() == Job.Removal.DONE && input instanceof Input.Tick && now >= job.dueAt()) {
      return Step.only(null, List.of());
    }
    Draft draft = new Draft(state, job, null, now);
    if (input instanceof Input.Invoked invoked) {
      invoked(draft, invoked.invocation());
    } else if (input instanceof Input.Observed observed) {
      Progress.observed(draft, observed.task(), observed.observation());
    } else if (input instanceof Input.Tick tick && tick.index() != null) {
      Stops.tick(draft, draft.index(tick.index()));
      Launches.tick(draft, draft.index(tick.index()));
      Cleanup.tick(draft, draft.index(tick.index()));
    } else if (input instanceof Input.Adopted) {
      // No judgement of time yet: what the tasks did meanwhile is still to be heard.
      draft.announce = true;
      return draft.toStep();
    } else if (input instanceof Input.Fault fault) {
      fail(draft, fault);
    }
    return settle(draft);
  }

  private static Step unknown(JobStore state, Input input, long now) {
    Input cause = input instanceof Input.Fault fault ? fault.cause() : input;
    if (cause instanceof Input.Invoked invoked
        && invoked.invocation() instanceof Invocation.Start start) {
      int indexes = input instanceof Input.Fault ? 1 : Launches.indexes(start.spec());
      Draft draft = new Draft(state, Job.of(invoked.key(), start, indexes, now), start, now);
      if (input instanceof Input.Fault fault) {
        fail(draft, fault);
      }
      return settle(draft);
    }
    if (input instanceof Input.Observed seen && seen.observation() instanceof Observation.Stray) {
      return Step.only(null, List.of(new Action.Order(Action.Verb.REMOVE, seen.task(), false)));
    }
    return Step.only(null, List.of());
  }

  private static void invoked(Draft draft, Invocation invocation) {
    if (invocation instanceof Invocation.Kill kill) {
      draft.decide(JobPhase.KILLED, new Note(kill.reason(), kill.message()));
    } else if (invocation instanceof Invocation.Remove && draft.removal == Job.Removal.NOT_ASKED) {
      draft.removal = Job.Removal.ASKED;
    }
  }

  private static void fail(Draft draft, Input.Fault fault) {
    draft.decide(JobPhase.FAILED, new Note("ExecutorError", fault.message()));
  }

  /** Does whatever the state now allows. */
  private static Step settle(Draft draft) {
    Results.judgeDeadline(draft, draft.now);
    if (!draft.decided()) {
      Launches.fill(draft);
      draft.phase = phaseOf(draft.load());
    } else if (!draft.phase.finished()) {
      Job.Verdict verdict = requireNonNull(draft.verdict);
      if (draft.load().active() > 0) {
        Stops.sweep(draft, verdict);
        draft.phase = JobPhase.STOPPING;
      } else {
        draft.phase = verdict.phase();
        draft.closedAt = draft.now;
        draft.swept = 0;
      }
    }
    if (draft.phase.finished()) {
      Cleanup.sweep(draft);
    }
    return draft.toStep();
  }

  private static JobPhase phaseOf(Load load) {
    if (load.running() > 0) {
      return JobPhase.RUNNING;
    }
    return load.resting() > 0 ? JobPhase.RETRY_BACKOFF : JobPhase.PENDING;
  }
}
