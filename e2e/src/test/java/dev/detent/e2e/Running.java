package dev.detent.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** A process that a test started. Its output is kept in files under {@code target/runs}. */
public final class Running implements AutoCloseable {
  /** Far more than anything needs, for a machine that is busy with other builds. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
  }

  private final Process process;
  private final Path folder;

  private Running(Process process, Path folder) {
    this.process = process;
    this.folder = folder;
  }

  public static Running start(ProcessBuilder builder, String input) {
    try {
      Path folder =
          Files.createTempDirectory(
              Files.createDirectories(Distribution.ROOT.resolve("e2e/target/runs")), "");
      Files.write(folder.resolve("command"), builder.command());
      builder
          .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
          .redirectOutput(folder.resolve("out").toFile())
          .redirectError(folder.resolve("err").toFile());
      return new Running(builder.start(), folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Its standard output so far. */
  public String out() {
    return read("out");
  }

  /** Its standard error so far. */
  public String err() {
    return read("err");
  }

  /** Waits until some part of its standard output matches. */
  public void awaitOutput(String regex) {
    Pattern pattern = Pattern.compile(regex);
    awaitWhileAlive("output matching " + regex, () -> pattern.matcher(out()).find());
  }

  /** Waits until {@code /readyz} on this loopback port answers 200. */
  public Running awaitReady(int port) {
    awaitWhileAlive("/readyz on port " + port, () -> isReady(port));
    return this;
  }

  /**
   * Sends a signal by its name, such as {@code INT}, {@code TERM}, {@code STOP} or {@code CONT}.
   */
  public void signal(String name) {
    try {
      new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(pid()))
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGTERM, and waits for the end. */
  public Distribution.Result stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  public Distribution.Result awaitExit() {
    awaitWhileAlive("its exit", () -> !process.isAlive());
    return new Distribution.Result(process.exitValue(), out(), err());
  }

  @Override
  public void close() {
    kill();
  }

  private void awaitWhileAlive(String what, BooleanSupplier condition) {
    await(what + " (see " + folder + ")")
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(25))
        .until(() -> condition.getAsBoolean() || !process.isAlive());
    if (!process.isAlive() && !condition.getAsBoolean()) {
      throw new AssertionError(
          "It exited with " + process.exitValue() + " before " + what + ":\n" + out() + err());
    }
  }

  private static boolean isReady(int port) {
    try {
      var probe =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/readyz").toURL().openConnection();
      probe.setReadTimeout(2000);
      try {
        return probe.getResponseCode() == 200;
      } finally {
        probe.disconnect();
      }
    } catch (IOException notYet) {
      return false;
    }
  }

  private String read(String name) {
    try {
      return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
