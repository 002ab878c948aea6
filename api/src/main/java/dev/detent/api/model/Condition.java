package dev.detent.api.model;

/** Something about a JobConfig that an operator may want to pick it out by. */
public enum Condition {
  /** Its latest Job to finish failed. */
  FAILING,
  /** A slot has passed, and no task of it is running yet. */
  LATE,
  RUNNING,
  /** Paused by a command, or disabled in its manifest. */
  PAUSED
}
