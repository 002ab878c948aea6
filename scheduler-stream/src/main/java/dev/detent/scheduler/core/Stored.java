package dev.detent.scheduler.core;

import dev.detent.schemas.manifest.JobConfig;
import org.jspecify.annotations.Nullable;

/** The larger parts of one JobConfig's state, which the core reads only when it needs them. */
public interface Stored {
  Plan plan();

  /** The manifest in force. */
  @Nullable JobConfig config();

  History history();

  CommandLog commands();

  @Nullable JobRecord job(String name);
}
