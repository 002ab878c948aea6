package dev.detent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a real server cannot be made to answer on cue. */
class ClientTest {
  private record Reply(int status, String body) {}

  private static final String STARTED = "{'message': 'started a-1', 'jobs': ['a-1']}";

  @TempDir Path folder;
  private final Deque<Reply> replies = new ConcurrentLinkedDeque<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  @Test
  void aCommandIsRetriedUnderTheSameIdWhileTheServerIsUnavailable() {
    replies.addAll(
        List.of(
            new Reply(503, "{'status': 503, 'cause': 'rebalancing'}"),
            new Reply(503, "<html>"),
            new Reply(200, STARTED)));

    assertThat(run("run", "a", "--token", "t0ken"))
        .isEqualTo(new Run(0, "job default/a-1 started\n", ""));
    assertThat(requests).hasSize(3).containsOnly(requests.get(0));
    assertThat(requests.get(0)).contains("\"id\":\"", "Bearer t0ken");
  }

  @Test
  void someOtherProgramOnThePortIsOneSentence() {
    for (Reply reply :
        List.of(
            new Reply(200, "<html>"),
            new Reply(200, "{}"),
            new Reply(404, "{'error': 1}"),
            new Reply(302, "moved"))) {
      replies.add(reply);
      Run run = run("get", "jobs");
      assertThat(run.exitCode()).isEqualTo(1);
      assertThat(run.err()).contains("check --server").hasLineCount(1);
    }
  }

  @Test
  void runWaitsThroughALostWatch() {
    String task = "{'name': 't', 'attempt': 1, 'phase': 'Failed', 'exitCode': 3, 'output': 'oops'}";
    replies.addAll(
        List.of(
            new Reply(200, "{'end': 'stopping'}"),
            new Reply(200, STARTED),
            new Reply(
                200,
                "{'name': 'a-1', 'phase': 'Failed', 'reason': 'TaskFailed', 'tasks': ["
                    + task
                    + "]}")));

    Run run = run("run", "a", "--wait");

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.out()).isEqualTo("oops");
    assertThat(run.err()).contains("exit code 3", "job default/a-1 failed (TaskFailed)");
  }

  @Test
  void aLongApplyGoesInBatchesAndShowsProgress() throws IOException {
    String created =
        "{'outcome': 'Created', 'kind': 'JobConfig', 'namespace': 'default', 'name': 'x'}";
    for (int size : List.of(500, 1)) {
      replies.add(
          new Reply(
              200, "{'results': [" + String.join(",", Collections.nCopies(size, created)) + "]}"));
    }

    Run run =
        apply(
            IntStream.range(0, 501)
                .mapToObj(i -> Run.jobConfig("n" + i, "@daily"))
                .collect(Collectors.joining("---\n")));

    assertThat(run.out()).hasLineCount(501);
    assertThat(run.err().lines()).containsExactly("So far: 500 created...", "501 created.");
  }

  @Test
  void anUnansweredManifestIsAFailureWithItsPlace() throws IOException {
    replies.add(
        new Reply(
            200, "{'results': [{'outcome': 'Unanswered', 'message': 'it may yet be taken'}]}"));

    Run run = apply(Run.jobConfig("a", "@daily"));

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("a.yaml:1: error: it may yet be taken");
  }

  @Test
  void aManifestWhoseOnlyFaultIsInItsTextIsNotSent() throws IOException {
    Run run = apply(Run.jobConfig("a", "@daily") + "kind: JobConfig\n");

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(requests).isEmpty();
  }

  private Run apply(String text) throws IOException {
    return run("apply", "-f", Files.writeString(folder.resolve("a.yaml"), text).toString());
  }

  private Run run(String... args) {
    return Run.with(Map.of("DETENT_SERVER", "127.0.0.1:" + server.getAddress().getPort()), args);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      requests.add(
          exchange.getRequestURI()
              + " "
              + exchange.getRequestHeaders().getFirst("Authorization")
              + " "
              + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      Reply reply = replies.remove();
      exchange.sendResponseHeaders(reply.status(), 0);
      exchange.getResponseBody().write(reply.body().replace('\'', '"').getBytes(UTF_8));
    }
  }
}
