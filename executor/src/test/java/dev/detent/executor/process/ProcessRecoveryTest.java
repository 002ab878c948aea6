package dev.detent.executor.process;

import static dev.detent.executor.process.Rig.UNTIL_GO;
import static dev.detent.executor.process.Rig.alive;
import static dev.detent.executor.process.Rig.pidIn;
import static dev.detent.executor.process.Rig.script;
import static dev.detent.executor.process.Rig.soon;
import static dev.detent.executor.process.Rig.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.ExitCode;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessRecoveryTest {
  private static final String SCRIPT =
      "echo before; echo ran >>ran; echo $$ >main; " + UNTIL_GO + "echo after; exit 7";

  @TempDir Path state;
  @TempDir Path other;
  @TempDir Path work;
  private Task task;

  @BeforeEach
  void makeTask() {
    task = script(work, 0, SCRIPT);
  }

  /** Leaves the task running, with its executor dead by SIGKILL. Returns the task's pid. */
  private long crash() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                DoomedExecutor.class.getName(),
                state.toString(),
                work.toString(),
                SCRIPT)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      return pidIn(work.resolve("main"));
    } finally {
      jvm.toHandle().destroyForcibly();
      jvm.waitFor();
    }
  }

  private Ended adoptAndFinish(Path directory) throws IOException {
    try (Rig rig = new Rig(directory)) {
      rig.runtime.recover(task, false);
      rig.awaits(task, Observation.Running.class);
      Files.createFile(work.resolve("go"));
      Ended ended = rig.ended(task);
      assertThat(ended.exitCodes()).containsExactly(new ExitCode("main", 7));
      assertThat(work.resolve("ran")).hasContent("ran");
      rig.runtime.remove(task.id());
      rig.awaits(task, Observation.Removed.class);
      assertThat(directory.resolve("v1").toFile().list()).containsExactly("wrapper.sh");
      return ended;
    }
  }

  private TaskFolder folder() {
    return new TaskDirectory(state).folder(Marker.of(task.id()));
  }

  private void deleteState() throws IOException {
    try (Stream<Path> files = Files.walk(state)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  @Test
  void aRunningTaskIsAdoptedAfterACrash() throws Exception {
    crash();
    assertThat(adoptAndFinish(state).output()).isEqualTo("before\nafter\n");
  }

  @Test
  void anotherExecutorOnTheHostAdoptsItToo() throws Exception {
    crash();
    assertThat(adoptAndFinish(other).output()).isEqualTo("before\nafter\n");
  }

  @Test
  void itsExitCodeSurvivesTheLossOfTheDirectory() throws Exception {
    crash();
    soon().until(() -> Output.lastLines(folder()) != null);
    deleteState();
    assertThat(adoptAndFinish(state).outcome()).isEqualTo(Outcome.FAILED);
  }

  @Test
  void aTaskThatEndedWithNoExecutorUpKeepsItsOutcome() throws Exception {
    crash();
    Files.createFile(work.resolve("go"));
    soon().until(() -> folder().exitCode().isPresent());
    try (Rig rig = new Rig(state)) {
      rig.runtime.recover(task, true);
      assertThat(rig.ended(task).exitCodes()).containsExactly(new ExitCode("main", 7));
      assertThat(rig.ended(task).output()).isEqualTo("before\nafter\n");
    }
  }

  @Test
  void anOrphanWhoseOutcomeCannotBeKnownIsKilledAndLost() throws Exception {
    long pid = crash();
    soon().until(() -> Output.lastLines(folder()) != null);
    deleteState();
    try (Rig rig = new Rig(other)) {
      rig.runtime.recover(task, true);
      assertThat(rig.ended(task).reason()).isEqualTo("Lost");
      assertThat(alive(pid)).isFalse();
    }
  }

  @Test
  void aTaskWhoseWrapperIsKilledIsKilledAndLost() throws IOException {
    try (Rig rig = new Rig(state)) {
      rig.runtime.start(task);
      long pid = pidIn(work.resolve("main"));
      soon().until(() -> Output.lastLines(folder()) != null);
      ProcessTable.read(Platform.detect())
          .wrappers(Marker.of(task.id()))
          .forEach(ProcessHandle::destroyForcibly);
      assertThat(rig.ended(task).reason()).isEqualTo("Lost");
      assertThat(alive(pid)).isFalse();
    }
  }

  @Test
  void aRetryKillsTheAttemptBeforeItFirst() throws IOException {
    try (Rig first = new Rig(state);
        Rig second = new Rig(other)) {
      first.runtime.start(task);
      long pid = pidIn(work.resolve("main"));
      Task retry = task(work, 0, 2, List.of("sh", "-c", "echo $$ >retry"));
      second.runtime.start(retry);
      pidIn(work.resolve("retry"));
      assertThat(alive(pid)).isFalse();
      assertThat(second.awaits(retry, Observation.NotCreated.class).reason())
          .isEqualTo("EarlierAttemptRunning");
    }
  }

  @Test
  void aTaskWithNoTraceIsLostAndNeverStarted() {
    try (Rig rig = new Rig(state)) {
      rig.runtime.recover(task, false);
      assertThat(rig.ended(task).reason()).isEqualTo("Lost");
      rig.runtime.start(task);
      soon().until(() -> rig.of(task).size() == 2);
      assertThat(rig.of(task).get(1)).isEqualTo(rig.of(task).get(0));
      assertThat(work).isEmptyDirectory();
    }
  }

  @Test
  void onlyTheDirectoryThatWasAskedStartsATaskThatWasWaiting() throws IOException {
    Task seen = script(work, 1, SCRIPT);
    try (Rig rig = new Rig(state)) {
      rig.owner = false;
      rig.runtime.start(task);
      rig.runtime.start(seen);
    }
    try (Rig rig = new Rig(other)) {
      rig.runtime.recover(task, false);
      assertThat(rig.ended(task).reason()).isEqualTo("Lost");
    }
    assertThat(work).isEmptyDirectory();
    Files.createFile(work.resolve("go"));
    try (Rig rig = new Rig(state)) {
      rig.runtime.recover(task, false);
      rig.runtime.recover(seen, true);
      assertThat(rig.ended(task).exitCodes()).containsExactly(new ExitCode("main", 7));
      assertThat(rig.ended(seen).reason()).isEqualTo("Lost");
    }
    assertThat(work.resolve("ran")).hasContent("ran");
  }

  @Test
  void anAbandonedTaskIsStillReportedIfRunningAndNeverStartedIfWaiting() throws IOException {
    try (Rig rig = new Rig(state, ProcessSettings.of(1, 65536), Platform.detect())) {
      Task waiting = script(work, 1, SCRIPT);
      rig.runtime.start(task);
      rig.runtime.start(waiting);
      rig.awaits(waiting, Observation.NotCreated.class);
      rig.runtime.abandon(id -> true);
      Files.createFile(work.resolve("go"));
      assertThat(rig.ended(task).exitCodes()).containsExactly(new ExitCode("main", 7));
      rig.run(script(work, 2, "true"));
      assertThat(work.resolve("ran")).hasContent("ran");
    }
  }

  @Test
  void closingEndsEvenAStubbornTaskAndTheNextStartSaysWhy() throws IOException {
    Task stubborn = script(work, 1, "trap '' TERM; echo $$ >stubborn; sleep 60");
    List<Long> pids;
    try (Rig rig = new Rig(state)) {
      rig.runtime.start(task);
      rig.runtime.start(stubborn);
      pids = List.of(pidIn(work.resolve("main")), pidIn(work.resolve("stubborn")));
    }
    soon().until(() -> pids.stream().noneMatch(Rig::alive));
    try (Rig rig = new Rig(state)) {
      rig.runtime.recover(task, true);
      rig.runtime.recover(stubborn, true);
      assertThat(rig.ended(task).reason()).isEqualTo("ExecutorShutdown");
      assertThat(rig.ended(task).exitCodes()).containsExactly(new ExitCode("main", 143));
      assertThat(rig.ended(stubborn).exitCodes()).containsExactly(new ExitCode("main", 137));
    }
  }
}
