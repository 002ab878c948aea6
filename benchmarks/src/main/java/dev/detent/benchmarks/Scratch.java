package dev.detent.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/** Ends this run's processes and deletes its files when it exits, as on Ctrl-C. */
final class Scratch {
  private static volatile boolean closing;

  private Scratch() {}

  static void removeOnExit() {
    Runtime.getRuntime().addShutdownHook(new Thread(Scratch::close, "clean-up"));
  }

  static boolean isClosing() {
    return closing;
  }

  static synchronized Process start(ProcessBuilder builder) throws IOException {
    if (closing) {
      throw new BenchmarkException("Interrupted.");
    }
    return builder.start();
  }

  static void delete(Path path) throws IOException {
    Utils.delete(path.toFile());
  }

  private static synchronized void close() {
    closing = true;
    List<ProcessHandle> children = ProcessHandle.current().children().toList();
    // Asked first, because PostgreSQL leaves shared memory behind when it is killed.
    children.forEach(ProcessHandle::destroy);
    try {
      Wait.by(
          Instant.now().plusSeconds(5), () -> children.stream().noneMatch(ProcessHandle::isAlive));
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
      children.forEach(child -> child.onExit().join());
      String folder = System.getProperty("detent.scratch");
      if (folder != null) {
        // The main thread may be deleting a part of it too.
        Wait.upTo(Duration.ofSeconds(10), folder + " to go", () -> isDeleted(Path.of(folder)));
      }
    } catch (Exception e) {
      System.err.println("Could not clean up: " + e);
    }
  }

  private static boolean isDeleted(Path folder) {
    try {
      delete(folder);
      return !Files.exists(folder);
    } catch (IOException changedMeanwhile) {
      return false;
    }
  }
}
