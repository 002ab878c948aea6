package dev.detent.schemas.message;

/** Why a Job exists. */
public enum Trigger {
  SCHEDULE,
  MANUAL,
  BACKFILL;

  /** The value of {@code ${job.type}}. */
  public String jobType() {
    return this == SCHEDULE ? "Scheduled" : "Adhoc";
  }
}
