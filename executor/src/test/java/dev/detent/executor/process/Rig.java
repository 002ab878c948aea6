package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;

/** A runtime, and the host that records what it reports. */
final class Rig implements TaskRuntime.Host, AutoCloseable {
  /** Keeps a task running until the test makes the file "go", and for a minute at most. */
  static final String UNTIL_GO =
      "i=0; while [ ! -e go ] && [ $((i+=1)) -lt 1200 ]; do sleep 0.05; done; ";

  final ProcessRuntime runtime;
  volatile boolean owner = true;
  private final Map<TaskId, List<Observation>> seen = new ConcurrentHashMap<>();

  Rig(Path directory) {
    this(directory, ProcessSettings.defaults(), Platform.detect());
  }

  Rig(Path directory, ProcessSettings settings, Platform platform) {
    runtime = new ProcessRuntime(directory, settings, platform);
    runtime.open(this);
  }

  static ConditionFactory soon() {
    return await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(10))
        .pollDelay(Duration.ZERO);
  }

  /** Its identity comes from the working directory, so no two tests share a marker. */
  static Task task(Path work, int index, int attempt, List<String> command, EnvVar... env) {
    TaskId id =
        new TaskId(
            "default/a",
            "a",
            work.toString(),
            "default",
            "a-" + index + "-" + attempt,
            index,
            attempt);
    return new Task(id, Instant.EPOCH, new ProcessTemplate(command, List.of(env), work.toString()));
  }

  static Task script(Path work, int index, String script) {
    return task(work, index, 1, List.of("sh", "-c", script));
  }

  /** The process whose pid a script wrote to this file. */
  static long pidIn(Path file) throws IOException {
    soon().until(() -> Files.exists(file) && Files.readString(file).endsWith("\n"));
    return Long.parseLong(Files.readString(file).strip());
  }

  /** A zombie has no command, and only waits for someone to reap it. */
  static boolean alive(long pid) {
    return ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
  }

  <T extends Observation> T awaits(Task task, Class<T> kind) {
    return soon()
        .until(
            () -> of(task).stream().filter(kind::isInstance).map(kind::cast).findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  Observation.Ended ended(Task task) {
    return awaits(task, Observation.Ended.class);
  }

  Observation.Ended run(Task task) {
    runtime.start(task);
    return ended(task);
  }

  List<Observation> of(Task task) {
    return seen.getOrDefault(task.id(), List.of());
  }

  String output(Task task, int tailLines) throws IOException {
    try (InputStream in = runtime.output(task.id(), null, tailLines, false).orElseThrow()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Override
  public void observed(TaskId task, Observation observation) {
    seen.computeIfAbsent(task, id -> new CopyOnWriteArrayList<>()).add(observation);
  }

  @Override
  public boolean mayCreate(TaskId task) {
    return owner;
  }

  @Override
  public void close() {
    runtime.close();
  }
}
