package dev.detent.scheduler;

import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Command;
import java.util.List;

/** A change for the scheduler to decide. */
public sealed interface Submission {
  Key key();

  /** The warnings of reading it are the caller's to show; the answer has the native form's. */
  record Apply(JobConfig config) implements Submission {
    @Override
    public Key key() {
      return config.key();
    }
  }

  /** Also ends and removes a Job that has no JobConfig. */
  record Delete(Key key) implements Submission {}

  record Order(Key key, Command command) implements Submission {}

  /**
   * A manifest that is known to be bad. It becomes an event, but stays off the compacted topic,
   * where it would push out the last good version.
   */
  record Invalid(Key key, List<Problem> problems) implements Submission {}
}
