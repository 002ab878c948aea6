package dev.detent.benchmarks;

import java.sql.SQLException;
import java.time.Instant;

/** Another scheduler, embedded in a JVM of its own, with its state in PostgreSQL. */
interface Peer {
  /** Called on entering a job's handler. */
  interface Handler {
    void fired(int job, Instant slot, Instant entered);
  }

  /** Creates the tables, stores the jobs with a first slot far off, and starts the scheduler. */
  void start(int jobs, Handler handler) throws Exception;

  /** Gives every job the rhythm's cron expression and first slot. None may be running. */
  void schedule(Rhythm rhythm) throws SQLException;

  /** Whether all that fired has been rescheduled. */
  boolean isAtRest() throws SQLException;

  /** Does what autovacuum would have done between one hour's burst and the next. */
  void vacuum() throws SQLException;
}
