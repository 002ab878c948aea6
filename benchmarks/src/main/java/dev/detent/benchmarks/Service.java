package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.testkit.FreePort;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A scheduler or an executor of the distribution, with its default settings. */
final class Service implements AutoCloseable {
  private final int port = FreePort.find();
  private final Path data;
  private final Child child;

  Service(Plan plan, String bootstrapServers, String command, String... flags) throws IOException {
    data = Files.createTempDirectory(command);
    ProcessBuilder builder =
        new ProcessBuilder(
            plan.detent().toString(),
            command,
            "--bootstrap-servers",
            bootstrapServers,
            "--port",
            Integer.toString(port),
            "--data-dir",
            data.toString());
    builder.command().addAll(List.of(flags));
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(name -> name.startsWith("DETENT_"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    // Without these, a profile blames the nearest safepoint.
    String profiling =
        plan.jfr() == null ? "" : " -XX:+UnlockDiagnosticVMOptions -XX:+DebugNonSafepoints";
    environment.put(
        "DETENT_JAVA_OPTS",
        "-Djava.io.tmpdir="
            + System.getProperty("java.io.tmpdir")
            + profiling
            + " "
            + plan.javaOptions());
    child = new Child(command, builder);
  }

  Child process() {
    return child;
  }

  boolean isReady() {
    return get("/readyz").isPresent();
  }

  void awaitReady() throws Exception {
    Wait.upTo(Duration.ofMinutes(3), "a service to be ready", this::isReady);
  }

  /** The sum of a metric's series; zero while the service does not give it. */
  double metric(String name) {
    return get("/metrics")
        .orElse("")
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }

  void startRecording() throws IOException, InterruptedException {
    jcmd("JFR.start", "name=rounds", "settings=profile");
  }

  void saveRecording(Path file) throws IOException, InterruptedException {
    jcmd("JFR.stop", "name=rounds", "filename=\"" + file.toAbsolutePath() + "\"");
  }

  private void jcmd(String... words) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(Child.jdkTool("jcmd"), Long.toString(child.pid()));
    builder.command().addAll(List.of(words));
    Child.run("jcmd", builder);
  }

  private Optional<String> get(String path) {
    child.checkAlive();
    try {
      var http =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
      http.setConnectTimeout(5_000);
      http.setReadTimeout(15_000);
      try (InputStream body = http.getInputStream()) {
        return Optional.of(new String(body.readAllBytes(), UTF_8));
      }
    } catch (IOException notServing) {
      return Optional.empty();
    }
  }

  /** Kills it, as a crash would, and deletes its disk. */
  @Override
  public void close() throws IOException {
    child.kill();
    Scratch.delete(data);
  }
}
