package dev.detent.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process of this run, with its output in a file. */
final class Child implements AutoCloseable {
  private final String name;
  private final Path log;
  private final Process process;

  Child(String name, ProcessBuilder builder) throws IOException {
    this.name = name;
    this.log = Files.createTempFile(name, ".log");
    this.process = Scratch.start(builder.redirectErrorStream(true).redirectOutput(log.toFile()));
  }

  static String jdkTool(String tool) {
    return Path.of(System.getProperty("java.home"), "bin", tool).toString();
  }

  /** Runs a short command, which must succeed. */
  static void run(String name, ProcessBuilder builder) throws IOException, InterruptedException {
    try (Child child = new Child(name, builder)) {
      if (!child.process.waitFor(2, TimeUnit.MINUTES) || child.process.exitValue() != 0) {
        throw child.failure("failed");
      }
    }
  }

  long pid() {
    return process.pid();
  }

  /** User and system time, of all its threads. */
  Duration cpu() {
    checkAlive();
    return process.info().totalCpuDuration().orElseThrow();
  }

  void checkAlive() {
    if (!process.isAlive()) {
      throw failure("ended with status " + process.exitValue());
    }
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 15, TimeUnit.SECONDS).join();
    kill();
  }

  private BenchmarkException failure(String what) {
    try {
      List<String> lines = Files.readAllLines(log);
      return new BenchmarkException(
          "The %s process %s. It said:%n%s"
              .formatted(
                  name,
                  what,
                  String.join("\n", lines.subList(Math.max(0, lines.size() - 30), lines.size()))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
