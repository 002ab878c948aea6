package dev.detent.executor.process;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches and signals the processes of one attempt, whether we started them or found them. */
final class ProcessTree {
  /** Nearly always the wrapper's own end comes first; this finds an exit behind a held pipe. */
  private static final long EXIT_POLL = Duration.ofMillis(250).toNanos();

  /** Only a wrapper that is not our child, and that dies without a word, is found this way. */
  private static final long SCAN_POLL = Duration.ofSeconds(1).toNanos();

  /** Ample for the wrapper to save what is left in its pipe. */
  private static final long DRAIN = Duration.ofSeconds(3).toNanos();

  /** A process that SIGKILL has not ended by now is stuck in the kernel, or is not ours to kill. */
  private static final long GIVE_UP = Duration.ofSeconds(10).toNanos();

  private static final Logger LOG = LoggerFactory.getLogger(ProcessTree.class);

  private final Marker marker;
  private final TaskFolder folder;
  private @Nullable Process child;
  private boolean terminate;
  private boolean terminated;
  private boolean killedBefore;
  private @Nullable Long killingSince;
  private long polledAt = System.nanoTime();
  private long scannedAt = polledAt;

  ProcessTree(Marker marker, TaskFolder folder, @Nullable Process child) {
    this.marker = marker;
    this.folder = folder;
    this.child = child;
  }

  void stop(boolean force) {
    terminate = true;
    if (force) {
      kill();
    }
  }

  /** Whether {@link #sweep} has work. Asked before the table is read, so that it misses nothing. */
  boolean due() {
    long now = System.nanoTime();
    boolean died = child != null && !child.isAlive();
    if (died) {
      child = null;
    }
    if (died || now - polledAt >= EXIT_POLL) {
      polledAt = now;
      if (folder.exitCode().isPresent()) {
        kill();
      }
    }
    return died
        || killingSince != null
        || (terminate && !terminated)
        || (child == null && now - scannedAt >= SCAN_POLL);
  }

  /** Sends the signals that are due. True once nothing of the attempt is left. */
  boolean sweep(ProcessTable table) {
    scannedAt = System.nanoTime();
    List<ProcessHandle> wrappers = table.wrappers(marker);
    List<ProcessHandle> members = table.members(marker);
    if (child == null && wrappers.isEmpty()) {
      if (members.isEmpty()) {
        return true;
      }
      // Nothing could tell how these end, so they must not run on beside a retry.
      kill();
    }
    if (killingSince == null) {
      if (terminate && !terminated && !members.isEmpty()) {
        // Only once: what a signal handler starts is its clean-up, and is left to work.
        members.forEach(ProcessHandle::destroy);
        terminated = true;
      }
      return false;
    }
    members.forEach(ProcessHandle::destroyForcibly);
    long waited = scannedAt - killingSince;
    if (waited >= DRAIN) {
      wrappers.forEach(ProcessHandle::destroyForcibly);
    }
    if (waited >= GIVE_UP && killedBefore) {
      LOG.warn("Processes {} of a finished task outlive SIGKILL", members);
      return true;
    }
    killedBefore = true;
    return false;
  }

  private void kill() {
    if (killingSince == null) {
      killingSince = System.nanoTime();
    }
  }
}
