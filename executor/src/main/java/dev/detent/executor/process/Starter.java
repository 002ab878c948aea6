package dev.detent.executor.process;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskRuntime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Starts waiting attempts, oldest first, as far as the limit on running ones allows. */
final class Starter {
  /** Starts that share one flush of the disk; few, so that a burst delays no kill for long. */
  private static final int BATCH = 8;

  private static final Observation.NotCreated PREDECESSOR =
      new Observation.NotCreated(
          "EarlierAttemptRunning",
          "An earlier attempt is still running on this host, and is being killed.");

  private final TaskDirectory directory;
  private final Platform platform;
  private final Launcher launcher;
  private final int maxRunning;
  private final Observation.NotCreated atLimit;

  Starter(TaskDirectory directory, ProcessSettings settings, Platform platform) {
    this.directory = directory;
    this.platform = platform;
    launcher = new Launcher(settings, platform, directory.script());
    maxRunning = settings.maxRunning();
    atLimit =
        new Observation.NotCreated(
            "ProcessLimit",
            "This executor is at its limit of " + maxRunning + " running processes.");
  }

  /** True when more could start at once. */
  boolean start(Collection<Attempt> attempts, TaskRuntime.Host host) throws IOException {
    long room =
        maxRunning
            - attempts.stream().filter(attempt -> attempt.phase() == Attempt.Phase.RUNNING).count();
    List<Attempt> batch = new ArrayList<>();
    ProcessTable table = null;
    for (Attempt attempt : attempts) {
      if (attempt.phase() != Attempt.Phase.WAITING) {
        continue;
      }
      if (batch.size() >= room) {
        attempt.waits(atLimit);
      } else if (batch.size() == BATCH || !host.mayCreate(attempt.id)) {
        attempt.waits(null);
      } else if (attempt.id.attempt() == 1) {
        batch.add(attempt);
      } else {
        // An executor on another host may have written the last attempt off while it ran here.
        table = table == null ? ProcessTable.read(platform) : table;
        List<ProcessHandle> orphans = table.predecessors(attempt.marker);
        orphans.forEach(ProcessHandle::destroyForcibly);
        if (orphans.isEmpty()) {
          batch.add(attempt);
        } else {
          attempt.waits(PREDECESSOR);
        }
      }
    }
    launch(batch);
    return batch.size() == BATCH;
  }

  private void launch(List<Attempt> batch) throws IOException {
    if (batch.isEmpty()) {
      return;
    }
    List<Attempt> marked = new ArrayList<>();
    try {
      for (Attempt attempt : batch) {
        if (attempt.folder.exists()) {
          // Another runtime on this directory got there first.
          attempt.running(null);
        } else {
          attempt.folder.create();
          marked.add(attempt);
        }
      }
      directory.sync();
    } catch (IOException e) {
      for (Attempt attempt : marked) {
        attempt.folder.delete();
      }
      throw e;
    }
    for (Attempt attempt : marked) {
      try {
        attempt.running(
            launcher.launch(attempt.task().template(), attempt.marker, attempt.folder.path()));
      } catch (IOException e) {
        attempt.ended(Endings.startError(e));
      }
    }
  }
}
