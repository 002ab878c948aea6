package dev.detent.executor.core;

/**
 * Sums over a Job's indexes, kept up by difference so that no step reads them all.
 *
 * @param unseen active tasks that are not yet known to exist
 * @param resting indexes between two attempts
 * @param restarts of the containers of active tasks
 * @param attempts tasks made
 * @param remnants ended tasks that have not been removed
 */
record Load(
    int active, int unseen, int running, int resting, long restarts, int attempts, int remnants) {
  static final Load NONE = new Load(0, 0, 0, 0, 0, 0, 0);

  static Load of(Index index) {
    Attempt task = index.task();
    return new Load(
        task == null ? 0 : 1,
        task != null && task.state() == Attempt.State.UNSEEN ? 1 : 0,
        task != null && task.state() == Attempt.State.RUNNING ? 1 : 0,
        index.retry() == null ? 0 : 1,
        task == null ? 0 : task.restarts(),
        index.attempts(),
        index.remnants().size());
  }

  Load replace(Load old, Load next) {
    return new Load(
        active - old.active + next.active,
        unseen - old.unseen + next.unseen,
        running - old.running + next.running,
        resting - old.resting + next.resting,
        restarts - old.restarts + next.restarts,
        attempts - old.attempts + next.attempts,
        remnants - old.remnants + next.remnants);
  }
}
