package dev.detent.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One broker's folder and process. */
final class KafkaNode {
  // A start takes seconds; the rest is for a machine that is busy with other builds.
  private static final Duration START_LIMIT = Duration.ofMinutes(3);

  private final Path log;
  private final Path ready;
  private final ProcessBuilder launcher;
  private @Nullable Process process;

  KafkaNode(Path folder, String clusterId, Map<String, String> settings, List<String> jvmFlags)
      throws IOException {
    Files.createDirectories(folder);
    log = folder.resolve("broker.log");
    ready = folder.resolve("ready");
    Properties properties = new Properties();
    properties.put("log.dirs", folder.resolve("data").toString());
    properties.putAll(settings);
    Path file = folder.resolve("server.properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-Ddetent.test.log=WARN"));
    command.addAll(jvmFlags);
    command.addAll(
        List.of(BrokerMain.class.getName(), file.toString(), clusterId, ready.toString()));
    launcher =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    launcher.environment().put("CLASSPATH", System.getProperty("java.class.path"));
  }

  synchronized void launch() {
    if (process != null) {
      throw new IllegalStateException("the broker is already running");
    }
    try {
      Files.deleteIfExists(ready);
      process = launcher.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized void awaitReady() {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    while (!Files.exists(ready)) {
      if (process == null || !process.isAlive() || System.nanoTime() - deadline > 0) {
        kill();
        throw new IllegalStateException("the broker did not start. It said:\n" + lastLines());
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
  }

  synchronized void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  private String lastLines() {
    try {
      List<String> lines = Files.readAllLines(log);
      return String.join("\n", lines.subList(Math.max(0, lines.size() - 40), lines.size()));
    } catch (IOException e) {
      return e.toString();
    }
  }
}
