package dev.detent.executor.process;

import static dev.detent.executor.process.Rig.UNTIL_GO;
import static dev.detent.executor.process.Rig.alive;
import static dev.detent.executor.process.Rig.pidIn;
import static dev.detent.executor.process.Rig.script;
import static dev.detent.executor.process.Rig.soon;
import static dev.detent.executor.process.Rig.task;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.ExitCode;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Task;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.testkit.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessRuntimeTest {
  @TempDir Path state;
  @TempDir Path work;
  private final Platform host = Platform.detect();
  private Rig rig;

  @BeforeEach
  void open() {
    rig = new Rig(state);
  }

  @AfterEach
  void close() {
    rig.close();
  }

  private void reopen(ProcessSettings settings, Platform platform) {
    rig.close();
    rig = new Rig(state, settings, platform);
  }

  private void bare(boolean bare) {
    if (bare) {
      Tools.require("ps");
      reopen(ProcessSettings.defaults(), new Platform(host.path(), null, false, host.utf8()));
    }
  }

  @Test
  void reportsTheExitCodeAndBothStreams() {
    Task task = script(work, 0, "echo out; echo err >&2; cat; exit 3");
    Ended ended = rig.run(task);
    assertThat(ended.outcome()).isEqualTo(Outcome.FAILED);
    assertThat(ended.exitCodes()).containsExactly(new ExitCode("main", 3));
    assertThat(ended.output()).isEqualTo("out\nerr\n");
    assertThat(ended.startedAt()).isBeforeOrEqualTo(ended.at());
    assertThat(rig.of(task).get(0)).isInstanceOf(Observation.Running.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void argumentsAndEnvironmentArriveAsTyped(boolean asciiLocale) {
    reopen(
        ProcessSettings.defaults(),
        new Platform(host.path(), host.setsid(), host.proc(), host.utf8() && !asciiLocale));
    String text = "a 'b' \"c\" $(touch x) `touch x` $HOME * \\n \\0101 é1 日本\n\n";
    assertThat(rig.run(task(work, 0, 1, List.of("printf", "[%s]", text, "", "-n"))).output())
        .isEqualTo("[" + text + "][][-n]");
    Task env =
        task(
            work,
            1,
            1,
            List.of("/usr/bin/env"),
            new EnvVar("A", text),
            new EnvVar("log.level", "x"),
            new EnvVar("PATH", "/nowhere"),
            new EnvVar("number", "7"));
    assertThat(rig.run(env).output())
        .contains("A=" + text + "\n", "log.level=x\n", "PATH=/nowhere\n", "number=7\n")
        .doesNotContain("detent_", "DETENT_WRAPPER");
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void onlyHarmlessVariablesOfTheExecutorReachATask() {
    Map<String, String> kept =
        ProcessSettings.inherited(
            Map.of(
                "PATH",
                "/usr/bin:/bin",
                "LC_TIME",
                "C",
                "DETENT_KAFKA_PASSWORD",
                "x",
                "KUBECONFIG",
                "y"));
    reopen(new ProcessSettings(1, 65536, kept), host);
    assertThat(
            rig.run(task(work, 0, 1, List.of("env")))
                .output()
                .lines()
                .map(line -> line.substring(0, line.indexOf('='))))
        .contains("PATH", "LC_TIME")
        .isSubsetOf(
            "PATH", "LC_TIME", "DETENT_PROCESS", "PWD", "SHLVL", "_", "__CF_USER_TEXT_ENCODING");
  }

  @Test
  void aCommandThatCannotStartSaysWhy() throws IOException {
    Files.createFile(work.resolve("plain"));
    Map<Task, String> causes =
        Map.of(
            task(work, 0, 1, List.of("no-such-program")),
                "\"no-such-program\" was not found on the PATH",
            task(work, 1, 1, List.of("echo hello")), "each argument as an item",
            task(work, 2, 1, List.of("./plain")), "not an executable file",
            task(work.resolve("gone"), 3, 1, List.of("true")), "is not a directory",
            task(work, 4, 1, List.of("echo", "a\0b")), "NUL",
            task(work, 5, 1, List.of("true"), new EnvVar("A=B", "")), "cannot name",
            task(work, 6, 1, List.of("echo", "x".repeat(4_000_000))), "too long");
    causes.forEach(
        (task, cause) -> {
          Ended ended = rig.run(task);
          assertThat(ended.reason()).isEqualTo("StartError");
          assertThat(ended.message()).contains(cause);
        });
  }

  @Test
  void aChattyProcessKeepsOnlyTheEndOfItsOutput() throws IOException {
    reopen(ProcessSettings.of(1, 65536), host);
    Task task = script(work, 0, "seq 100000");
    Ended ended = rig.run(task);
    assertThat(ended.outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(ended.output()).matches("(?s)99\\d\\d\\d\n.*\n100000\n").hasSizeBetween(4000, 4096);
    try (Stream<Path> files = Files.walk(state)) {
      assertThat(
              files
                  .filter(file -> file.getFileName().toString().startsWith("out."))
                  .mapToLong(file -> file.toFile().length())
                  .sum())
          .isBetween(24576L, 65536L);
    }
    String all =
        IntStream.rangeClosed(1, 100000).mapToObj(n -> n + "\n").collect(Collectors.joining());
    assertThat(all.endsWith(rig.output(task, -1))).isTrue();
    assertThat(rig.output(task, 2)).isEqualTo("99999\n100000\n");
    assertThat(rig.output(task, 0)).isEmpty();
  }

  @Test
  void binaryOutputStillFitsAStatus() {
    Ended ended = rig.run(script(work, 0, "head -c 9000 /dev/zero | LC_ALL=C tr '\\0' '\\377'"));
    assertThat(ended.output().getBytes(UTF_8).length).isBetween(4000, TaskStatus.MAX_OUTPUT_BYTES);
  }

  @Test
  void outputCanBeFollowedLiveAcrossARotation() throws IOException {
    reopen(ProcessSettings.of(1, 65536), host);
    Task task = script(work, 0, "printf first; " + UNTIL_GO + "seq 8000");
    rig.runtime.start(task);
    rig.awaits(task, Observation.Running.class);
    try (InputStream in = rig.runtime.output(task.id(), null, -1, true).orElseThrow()) {
      assertThat(in.readNBytes(5)).asString().isEqualTo("first");
      Files.createFile(work.resolve("go"));
      assertThat(new String(in.readAllBytes(), UTF_8).lines()).hasSize(8000).endsWith("8000");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStopIsGentleAndAForcedOneEndsTheWholeTree(boolean withoutSetsidAndProc) throws IOException {
    bare(withoutSetsidAndProc);
    Task task =
        script(
            work,
            0,
            "trap '' TERM; (sleep 60 & echo $! >orphan); env -i sleep 60 & echo $! >bare; trap 'echo $$ >term' TERM; echo $$ >main; "
                + UNTIL_GO);
    rig.runtime.start(task);
    List<Long> pids =
        List.of(
            pidIn(work.resolve("main")),
            pidIn(work.resolve("orphan")),
            pidIn(work.resolve("bare")));
    rig.runtime.stop(task.id(), false);
    pidIn(work.resolve("term"));
    assertThat(pids).allMatch(Rig::alive);
    rig.runtime.stop(task.id(), true);
    Ended ended = rig.ended(task);
    assertThat(ended.reason()).isEqualTo("Stopped");
    assertThat(ended.exitCodes()).containsExactly(new ExitCode("main", 137));
    assertThat(pids).noneMatch(Rig::alive);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void leftoversEndWithTheMainProcess(boolean withoutSetsidAndProc) throws IOException {
    bare(withoutSetsidAndProc);
    assertThat(rig.run(script(work, 0, "sleep 60 & echo $! >left")).outcome())
        .isEqualTo(Outcome.SUCCEEDED);
    assertThat(alive(pidIn(work.resolve("left")))).isFalse();
  }

  @Test
  void neitherANewSessionNorAnEmptyEnvironmentHidesALeftover() throws IOException {
    assumeTrue(host.setsid() != null, "needs setsid");
    Task task =
        script(
            work,
            0,
            "setsid sh -c 'echo $$ >session; exec sleep 60' & env -i sh -c 'echo $$ >bare; exec sleep 60' & "
                + UNTIL_GO);
    rig.runtime.start(task);
    List<Long> pids = List.of(pidIn(work.resolve("session")), pidIn(work.resolve("bare")));
    Files.createFile(work.resolve("go"));
    assertThat(rig.ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(pids).noneMatch(Rig::alive);
  }

  @Test
  void tasksOverTheLimitWaitInOrderAndAStoppedOneNeverStarts() throws IOException {
    reopen(ProcessSettings.of(1, 65536), host);
    List<Task> tasks =
        IntStream.range(0, 4)
            .mapToObj(i -> script(work, i, UNTIL_GO + "echo " + i + " >>ran"))
            .toList();
    tasks.forEach(rig.runtime::start);
    assertThat(rig.awaits(tasks.get(3), Observation.NotCreated.class).reason())
        .isEqualTo("ProcessLimit");
    rig.runtime.stop(tasks.get(2).id(), false);
    assertThat(rig.ended(tasks.get(2)).startedAt()).isNull();
    rig.runtime.start(tasks.get(2));
    Files.createFile(work.resolve("go"));
    rig.ended(tasks.get(3));
    assertThat(work.resolve("ran")).hasContent("0\n1\n3");
  }

  @Test
  void aBurstOfRepeatedStartsRunsEachOnceAndRemovalLeavesNothing() throws IOException {
    List<Task> tasks =
        IntStream.range(0, 100)
            .mapToObj(i -> script(work, i, "echo " + i + " | tee -a ran"))
            .toList();
    tasks.forEach(rig.runtime::start);
    tasks.forEach(rig.runtime::start);
    tasks.forEach(task -> assertThat(rig.ended(task).output()).isEqualTo(task.id().index() + "\n"));
    tasks.forEach(rig.runtime::start);
    tasks.forEach(task -> rig.runtime.release(task.id()));
    tasks.forEach(task -> rig.awaits(task, Observation.Released.class));
    tasks.forEach(task -> rig.runtime.remove(task.id()));
    tasks.forEach(task -> rig.awaits(task, Observation.Removed.class));
    assertThat(Files.readAllLines(work.resolve("ran"))).hasSize(100).doesNotHaveDuplicates();
    assertThat(state.resolve("v1").toFile().list()).containsExactly("wrapper.sh");
    assertThat(rig.runtime.output(tasks.get(0).id(), null, -1, false)).isEmpty();
  }

  @Test
  void anUnwritableDirectoryIsTroubleUntilItIsMended() throws IOException {
    rig.close();
    Path blocked = Files.createFile(work.resolve("blocked"));
    rig = new Rig(blocked);
    Task task = script(work, 0, "true");
    rig.runtime.start(task);
    assertThat(rig.awaits(task, Observation.NotCreated.class).message())
        .contains(blocked.toString());
    soon().until(() -> rig.runtime.trouble().isPresent());
    Files.delete(blocked);
    assertThat(rig.ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
    soon().until(() -> rig.runtime.trouble().isEmpty());
  }

  @Test
  void forgottenFoldersExpireUnlessInUse() throws IOException {
    Task task = script(work, 0, "true");
    rig.run(task);
    TaskDirectory directory = new TaskDirectory(state);
    TaskFolder folder = directory.folder(Marker.of(task.id()));
    directory.expire(Instant.EPOCH, marker -> false);
    directory.expire(Instant.MAX, marker -> true);
    assertThat(folder.exists()).isTrue();
    directory.expire(Instant.MAX, marker -> false);
    assertThat(folder.exists()).isFalse();
  }
}
