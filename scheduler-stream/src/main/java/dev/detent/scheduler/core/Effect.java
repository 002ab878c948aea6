package dev.detent.scheduler.core;

import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import org.jspecify.annotations.Nullable;

/** What the host must do, in order and in the transaction that stores the new state. */
public sealed interface Effect {
  /** Write this to the events topic and to the JobConfig's own journal. */
  record Emit(Event event) implements Effect {}

  /** Write this to the events topic alone: it concerns nothing that is stored. */
  record Announce(Event event) implements Effect {}

  /** Write the event, and the invocation that {@link Starts} makes of it. */
  record Start(Event.Started event, @Nullable RunValues values, boolean queued) implements Effect {}

  /** Write a kill or a removal. */
  record Invoke(Invocation invocation) implements Effect {}

  record SaveConfig(JobConfig config, Plan plan) implements Effect {}

  record SaveHistory(History history) implements Effect {}

  record SaveCommands(CommandLog commands) implements Effect {}

  record SaveJob(JobRecord job) implements Effect {}

  record DropJob(String name) implements Effect {}
}
