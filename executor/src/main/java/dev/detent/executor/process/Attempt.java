package dev.detent.executor.process;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.process.TaskFolder.Note;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One task, from the first word about it until all that was asked has been answered. */
final class Attempt {
  private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

  enum Phase {
    /** The disk and the host have yet to be searched for it. */
    UNKNOWN,
    WAITING,
    RUNNING,
    ENDED
  }

  final TaskId id;
  final Marker marker;
  final TaskFolder folder;
  private Phase phase = Phase.UNKNOWN;
  private @Nullable Task task;
  private @Nullable ProcessTree tree;
  private @Nullable Note note;
  private @Nullable Observation news;

  /** No runtime was asked for it before. */
  private boolean fresh;

  private boolean seen;
  private boolean claimed;
  private boolean stopping;
  private boolean force;
  private boolean followed;
  private boolean releasing;
  private boolean removing;
  private boolean told;

  Attempt(TaskId id, Marker marker, TaskFolder folder) {
    this.id = id;
    this.marker = marker;
    this.folder = folder;
  }

  Phase phase() {
    return phase;
  }

  Task task() {
    return requireNonNull(task);
  }

  void follow(Task task, boolean fresh, boolean seen) {
    this.task = task;
    this.fresh |= fresh;
    this.seen |= seen;
    followed = true;
    told = false;
    if (seen && phase == Phase.WAITING) {
      phase = Phase.UNKNOWN;
    }
  }

  void stop(boolean force) {
    followed = true;
    end(force, Endings.STOPPED);
  }

  /** The Job counts it as over, so it must not run on. */
  void release() {
    releasing = true;
    if (phase == Phase.UNKNOWN && !followed && !stopping && folder.exitCode().isPresent()) {
      // The usual case: its end was reported from here, so there is nothing to search for.
      ended(null);
    }
    end(true, Endings.STOPPED);
  }

  void remove() {
    removing = true;
    end(true, Endings.STOPPED);
  }

  void end(boolean force, Note why) {
    stopping = true;
    this.force |= force;
    if (phase == Phase.WAITING) {
      ended(Endings.NOT_STARTED);
    } else if (phase == Phase.RUNNING) {
      if (note == null && folder.exitCode().isEmpty()) {
        record(why);
      }
      requireNonNull(tree).stop(force);
    }
  }

  /** Whether it may be dropped, as one that has no process and owes no answer. */
  boolean abandon() {
    if (stopping || phase == Phase.RUNNING || phase == Phase.ENDED) {
      return false;
    }
    if (phase == Phase.WAITING || (fresh && !folder.exists())) {
      claim();
    }
    return true;
  }

  /** Moves on as far as it can without the process table, and says whether it needs that. */
  boolean due() {
    if (phase == Phase.UNKNOWN && fresh && !seen && !stopping && !folder.exists()) {
      phase = Phase.WAITING;
    }
    return phase == Phase.UNKNOWN || (phase == Phase.RUNNING && requireNonNull(tree).due());
  }

  void look(ProcessTable table) {
    if (phase == Phase.UNKNOWN) {
      search(table);
    }
    if (phase == Phase.RUNNING && requireNonNull(tree).sweep(table)) {
      ended(note == null && folder.exitCode().isEmpty() ? Endings.NO_EXIT_CODE : null);
    }
  }

  private void search(ProcessTable table) {
    Optional<Path> live = table.folder(marker);
    if (live.isPresent() || folder.exists() || !table.members(marker).isEmpty()) {
      live.ifPresent(path -> onDisk(() -> folder.adopt(path)));
      note = folder.note().orElse(null);
      running(null);
      if (stopping) {
        end(force, Endings.STOPPED);
      } else if (live.isPresent() && !Files.isDirectory(folder.path())) {
        // Its wrapper has nowhere to write, so its outcome can never be known.
        end(true, Endings.NO_EXIT_CODE);
      }
    } else if (stopping) {
      ended(Endings.NOT_STARTED);
    } else if (!seen && folder.claimed()) {
      phase = Phase.WAITING;
    } else {
      ended(Endings.NO_TRACE);
    }
  }

  /**
   * It cannot start yet.
   *
   * @param why null when that is not worth telling
   */
  void waits(Observation.@Nullable NotCreated why) {
    claim();
    if (why != null && !why.equals(news)) {
      news = why;
      told = false;
    }
  }

  void running(@Nullable Process child) {
    phase = Phase.RUNNING;
    tree = new ProcessTree(marker, folder, child);
    if (child != null) {
      onDisk(folder::markStarted);
    }
    news = new Observation.Running(folder.startedAt().orElseGet(Instant::now), null, 0);
    told = false;
  }

  /** The note is also the folder that keeps an attempt which never ran from running later. */
  void ended(@Nullable Note why) {
    phase = Phase.ENDED;
    if (why != null) {
      record(why);
    }
  }

  /** Tells what is new. True once nothing more is owed; the disk then answers any repeat. */
  boolean report(TaskRuntime.Host host) throws IOException {
    if (phase != Phase.ENDED) {
      if (followed && !told && news != null) {
        host.observed(id, news);
        told = true;
      }
      return false;
    }
    if (followed) {
      host.observed(id, Endings.of(folder, note));
      followed = false;
    }
    if (releasing) {
      host.observed(id, new Observation.Released());
      releasing = false;
    }
    if (removing) {
      folder.delete();
      host.observed(id, new Observation.Removed());
    }
    return true;
  }

  private void claim() {
    claimed = claimed || onDisk(folder::claim);
  }

  private void record(Note why) {
    note = why;
    onDisk(folder::dropClaim);
    onDisk(() -> folder.write(why));
  }

  /** These writes only help a later executor, so a full disk must not hold up a kill for them. */
  private boolean onDisk(Step write) {
    try {
      write.run();
      return true;
    } catch (IOException e) {
      LOG.debug("Cannot write the state of task {}", id.name(), e);
      return false;
    }
  }
}
