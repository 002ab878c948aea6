package dev.detent.executor.process;

import dev.detent.executor.process.TaskFolder.Note;
import dev.detent.executor.task.Observation;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the end of an attempt into words, from what its folder holds. */
final class Endings {
  static final Note STOPPED = new Note("Stopped", "The process was told to stop.");
  static final Note NOT_STARTED =
      new Note("Stopped", "The task was stopped, and had no process on this host.");
  static final Note SHUTDOWN =
      new Note("ExecutorShutdown", "The process was stopped because its executor shut down.");
  static final Note NO_TRACE =
      new Note(
          "Lost",
          "The task's executor went away, and this host has no trace of the process. It may have run, so this attempt is not started again.");
  static final Note NO_EXIT_CODE =
      new Note(
          "Lost",
          "The process is gone and left no exit code: its host restarted, its wrapper was killed, or its folder could not be written.");

  private static final Logger LOG = LoggerFactory.getLogger(Endings.class);

  /** Those whose numbers are the same on every Unix. */
  private static final Map<Integer, String> SIGNALS =
      Map.of(
          1, "SIGHUP", 2, "SIGINT", 6, "SIGABRT", 9, "SIGKILL", 11, "SIGSEGV", 13, "SIGPIPE", 15,
          "SIGTERM");

  private Endings() {}

  static Note startError(IOException cause) {
    return new Note("StartError", cut("The process could not be started: " + cause.getMessage()));
  }

  static String cut(String message) {
    return message.substring(0, Math.min(message.length(), Observation.MAX_MESSAGE));
  }

  /**
   * The outcome.
   *
   * @param note why it ended, if we know better than its exit code
   */
  static Observation.Ended of(TaskFolder folder, @Nullable Note note) {
    Optional<Integer> code = folder.exitCode();
    boolean succeeded = code.equals(Optional.of(0));
    Note why = note != null ? note : code.map(Endings::exited).orElse(NO_EXIT_CODE);
    Optional<Instant> startedAt = folder.startedAt();
    Instant at = folder.endedAt().orElseGet(Instant::now);
    return new Observation.Ended(
        succeeded ? Observation.Outcome.SUCCEEDED : Observation.Outcome.FAILED,
        startedAt.map(started -> started.isAfter(at) ? at : started).orElse(null),
        at,
        succeeded ? null : why.reason(),
        succeeded ? null : why.message(),
        code.map(value -> new Observation.ExitCode("main", value)).stream().toList(),
        Map.of(),
        lastLines(folder));
  }

  private static Note exited(int code) {
    String signal = SIGNALS.get(code - 128);
    return new Note("Error", signal == null ? null : "That is the exit code after " + signal + ".");
  }

  private static @Nullable String lastLines(TaskFolder folder) {
    try {
      return Output.lastLines(folder);
    } catch (IOException e) {
      LOG.warn("Cannot read the output in {}: {}", folder.path(), e.toString());
      return null;
    }
  }
}
