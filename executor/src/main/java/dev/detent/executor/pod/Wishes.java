package dev.detent.executor.pod;

/** What the executor has asked for a task. Nothing asked is ever taken back. */
final class Wishes {
  /** Its progress and its end are to be reported. */
  boolean follow;

  boolean stop;
  boolean force;
  boolean release;
  boolean remove;

  /** Remove it and say nothing: its Pod turned up after the task was reported to have none. */
  boolean discard;

  boolean deletes() {
    return remove || discard;
  }

  boolean cleansUp() {
    return release || deletes();
  }
}
