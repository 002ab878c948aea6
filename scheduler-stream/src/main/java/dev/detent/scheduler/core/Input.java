package dev.detent.scheduler.core;

import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.JobStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What can happen to a JobConfig. */
public sealed interface Input {
  /** What the event that answers this input is to quote. */
  default @Nullable String request() {
    return null;
  }

  record Apply(JobConfig config, Plan plan, List<Problem> warnings, @Nullable String request)
      implements Input {}

  record Delete(@Nullable String request) implements Input {}

  /** A record for this key could not be taken. */
  record Reject(List<Problem> problems, @Nullable String request) implements Input {}

  record Obey(Command command, List<Problem> warnings, String request) implements Input {}

  record Report(JobStatus status) implements Input {}

  /** Time has passed. Harmless at any moment, and owed at {@link State#wakeAt}. */
  record Wake() implements Input {}
}
