package dev.detent.scheduler.core;

import dev.detent.cron.Machine;
import dev.detent.cron.Slots;
import dev.detent.scheduler.core.State.ActiveJob;
import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.SkipReason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The working copy of a state during one step, and the effects so far. */
final class Turn {
  final String key;
  final Instant now;
  final Stored stored;
  final UUID uid;
  final List<ActiveJob> active;
  final List<QueuedJob> queue;
  boolean configured;
  Machine machine;
  State.@Nullable Idle idle;
  State.@Nullable Pause pause;
  @Nullable Instant sweepAt;
  Plan plan;

  /** Set when nothing is to stay under the key. */
  boolean gone;

  private final List<Effect> effects = new ArrayList<>(4);
  private @Nullable JobConfig config;
  private @Nullable History history;

  Turn(String key, State state, Stored stored, Instant now) {
    this.key = key;
    this.now = now;
    this.stored = stored;
    this.uid = state.uid();
    this.active = new ArrayList<>(state.active());
    this.queue = new ArrayList<>(state.queue());
    this.configured = state.configured();
    this.machine = state.machine();
    this.idle = state.idle();
    this.pause = state.pause();
    this.sweepAt = state.sweepAt();
    this.plan = configured ? stored.plan() : Plan.NONE;
  }

  void add(Effect effect) {
    effects.add(effect);
  }

  void emit(Event event) {
    add(new Effect.Emit(event));
  }

  /** Neighbouring slots that one step skips for one cause are one event. */
  void skip(Slots slots, SkipReason reason, String message) {
    Instant first = slots.first();
    long count = slots.count();
    int last = effects.size() - 1;
    if (last >= 0
        && effects.get(last) instanceof Effect.Emit emit
        && emit.event() instanceof Event.Skipped before
        && before.reason() == reason
        && isAtALimit(reason)) {
      effects.remove(last);
      first = before.first();
      count += before.count();
    }
    emit(new Event.Skipped(key, now, first, slots.last(), count, reason, message));
  }

  /** These come straight from the Machine, in order; slots dropped from the queue may have gaps. */
  private static boolean isAtALimit(SkipReason reason) {
    return reason == SkipReason.CONCURRENCY
        || reason == SkipReason.QUEUE_FULL
        || reason == SkipReason.TOO_MANY_ACTIVE;
  }

  void skip(Instant slot, SkipReason reason, String message) {
    skip(new Slots(slot, slot, 1), reason, message);
  }

  /** Answers a request for something that is not there, leaving no state behind on its account. */
  void notFound(@Nullable String request, String field, String cause) {
    Event event = new Event.Rejected(key, now, request, List.of(new Problem(field, cause)), true);
    if (isNew()) {
      gone = true;
      add(new Effect.Announce(event));
    } else {
      emit(event);
    }
  }

  /** Whether nothing was stored under the key: an unconfigured one always has a time to go. */
  boolean isNew() {
    return !configured && sweepAt == null && active.isEmpty() && queue.isEmpty();
  }

  @Nullable JobConfig config() {
    if (config == null && configured) {
      config = stored.config();
    }
    return config;
  }

  void configure(JobConfig next, Plan nextPlan) {
    configured = true;
    config = next;
    plan = nextPlan;
    add(new Effect.SaveConfig(next, nextPlan));
  }

  History history() {
    if (history == null) {
      history = stored.history();
    }
    return history;
  }

  void history(History next) {
    if (!next.equals(history())) {
      history = next;
      add(new Effect.SaveHistory(next));
    }
  }

  String nameOf(JobRef job) {
    return job.name(key);
  }

  @Nullable Instant nextSlot() {
    return machine.nextSlot();
  }

  Scheduling.Step finish() {
    return new Scheduling.Step(
        gone ? null : new State(uid, configured, machine, idle, pause, active, queue, sweepAt),
        effects);
  }
}
