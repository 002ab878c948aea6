package dev.detent.e2e.faults;

import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.common.utils.Utils;

/** One scheduler or executor: a port and a data directory that outlive its processes. */
final class Instance {
  /** What {@link #get} answers when nothing does. */
  static final int NO_ANSWER = 0;

  // Seven JVMs share two cores and restart all the time, so they are tuned to start. The small heap
  // also makes a leak end the process, which fails the run.
  private static final String JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms128m -Xmx192m";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Reply(int status, String body) {}

  /** Held by whatever is tampering with the instance. */
  final ReentrantLock claim = new ReentrantLock(true);

  final String name;

  private final int port = FreePort.find();
  private final Path data;
  private final List<String> arguments;
  private volatile Running process;
  private volatile Duration clockOffset = Duration.ZERO;
  private boolean wanted;

  Instance(String name, Path data, List<String> arguments) {
    this.name = name;
    this.data = data;
    this.arguments = arguments;
  }

  synchronized void start() {
    if (wanted && process.isAlive()) {
      return;
    }
    List<String> command = new ArrayList<>(arguments);
    command.addAll(
        List.of("--port=" + port, "--data-dir=" + data, "--clock-offset=" + clockOffset));
    // The distribution drops this variable from the environment; it helps to explain a breach.
    command.add("--verbose=" + "true".equals(System.getenv("DETENT_VERBOSE")));
    process = Distribution.built().with("DETENT_JAVA_OPTS", JVM).start(command);
    wanted = true;
  }

  synchronized void kill() {
    wanted = false;
    if (process != null) {
      process.kill();
    }
  }

  void terminate() {
    synchronized (this) {
      wanted = false;
    }
    process.stop();
  }

  Running process() {
    return process;
  }

  /** Takes effect at the next start. */
  void setClock(Duration offset) {
    clockOffset = offset;
  }

  void deleteData() {
    try {
      Utils.delete(data.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Restarts a process that ended by itself, as Kubernetes would, and gives its last words. */
  synchronized Optional<String> revive() {
    if (!wanted || process.isAlive()) {
      return Optional.empty();
    }
    String lastWords = lastWords();
    start();
    return Optional.of(lastWords);
  }

  /** The last line of standard error that is not the log's, whose lines begin with the year. */
  String lastWords() {
    return process
        .err()
        .lines()
        .filter(line -> !line.matches("\\d{4}-.*"))
        .reduce("", (earlier, later) -> later);
  }

  boolean isReady() {
    return get("/readyz").status() == 200;
  }

  Reply get(String path) {
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofSeconds(3))
            .build();
    return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString())
        .thenApply(response -> new Reply(response.statusCode(), response.body()))
        .exceptionally(failure -> new Reply(NO_ANSWER, failure.toString()))
        .completeOnTimeout(new Reply(NO_ANSWER, "frozen in mid-reply"), 4, TimeUnit.SECONDS)
        .join();
  }

  @Override
  public String toString() {
    return name;
  }
}
