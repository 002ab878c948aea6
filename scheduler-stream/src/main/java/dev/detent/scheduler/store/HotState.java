package dev.detent.scheduler.store;

import dev.detent.cron.Machine;
import dev.detent.scheduler.core.JobRef;
import dev.detent.scheduler.core.RunValues;
import dev.detent.scheduler.core.State;
import dev.detent.scheduler.core.State.ActiveJob;
import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Trigger;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The value of the machines store. It is written at every firing and held in memory for every
 * JobConfig, so it is binary: about 60 bytes, and 15 more for each active Job.
 */
public record HotState(State state, Journal.Position journal) {
  private static final int VERSION = 1;

  /** The order is the format. */
  private static final List<Trigger> TRIGGERS =
      List.of(Trigger.SCHEDULE, Trigger.MANUAL, Trigger.BACKFILL);

  public byte[] toBytes() {
    Binary.Out out = new Binary.Out().number(VERSION);
    out.fixed(state.uid().getMostSignificantBits())
        .fixed(state.uid().getLeastSignificantBits())
        .flag(state.configured());
    write(out, state.machine());
    State.Idle idle = state.idle();
    out.flag(idle != null);
    if (idle != null) {
      out.time(idle.since()).time(idle.anchor());
    }
    State.Pause pause = state.pause();
    out.flag(pause != null);
    if (pause != null) {
      out.time(pause.since()).optionalText(pause.note());
    }
    out.number(state.active().size());
    for (ActiveJob job : state.active()) {
      write(out, job.job()).time(job.startedAt()).flag(job.killed());
    }
    out.number(state.queue().size());
    for (QueuedJob job : state.queue()) {
      write(out, job.job())
          .optionalBytes(job.values() == null ? null : Json.bytes(job.values()))
          .optionalTime(job.expiresAt());
    }
    out.optionalTime(state.sweepAt());
    return out.number(journal.decisions())
        .number(journal.jobs())
        .number(journal.failedTasks())
        .number(journal.otherTasks())
        .toBytes();
  }

  public static HotState of(byte[] bytes) {
    Binary.In in = new Binary.In(bytes);
    Binary.requireVersion("JobConfig state", in.count(), VERSION);
    UUID uid = new UUID(in.fixed(), in.fixed());
    boolean configured = in.flag();
    Machine machine = machine(in);
    State.Idle idle = in.flag() ? new State.Idle(in.time(), in.time()) : null;
    State.Pause pause = in.flag() ? new State.Pause(in.time(), in.optionalText()) : null;
    List<ActiveJob> active = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      active.add(new ActiveJob(job(in), in.time(), in.flag()));
    }
    List<QueuedJob> queue = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      queue.add(
          new QueuedJob(
              job(in), Records.parse(in.optionalBytes(), RunValues.class), in.optionalTime()));
    }
    State state =
        new State(uid, configured, machine, idle, pause, active, queue, in.optionalTime());
    return new HotState(
        state, new Journal.Position(in.number(), in.number(), in.number(), in.number()));
  }

  private static void write(Binary.Out out, Machine machine) {
    out.flag(machine.enabled()).number(machine.generation()).optionalTime(machine.lastRewind());
    Machine.Tick tick = machine.tick();
    out.flag(tick != null);
    if (tick != null) {
      out.time(tick.when()).number(tick.nonce());
    }
    out.number(machine.lastNonce()).optionalTime(machine.lastSlot());
  }

  private static Binary.Out write(Binary.Out out, JobRef job) {
    return out.number(TRIGGERS.indexOf(job.trigger()))
        .time(job.slot())
        .optionalText(job.givenName());
  }

  private static Machine machine(Binary.In in) {
    return new Machine(
        in.flag(),
        in.number(),
        in.optionalTime(),
        in.flag() ? new Machine.Tick(in.time(), in.number()) : null,
        in.number(),
        in.optionalTime());
  }

  private static JobRef job(Binary.In in) {
    return new JobRef(TRIGGERS.get(in.count()), in.time(), in.optionalText());
  }
}
