package dev.detent.executor.pod;

import static dev.detent.testkit.ApiRequest.is;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Observation.Pending;
import dev.detent.executor.task.Observation.Removed;
import dev.detent.executor.task.Task;
import dev.detent.testkit.ApiReply;
import dev.detent.testkit.Cases;
import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each error that a real API server gave goes through the runtime, at the request that drew it. */
class RecordedErrorsTest extends PodFixture {
  /** A create that gets any other recorded error must be refused. */
  private static final Pattern PASSING =
      Pattern.compile(
          "create-again|dry-run-existing|create-while-terminating|service-account-default-missing"
              + "|rbac-create|unauthorized|throttled|quota-(?!must-specify).*");

  private static final Pattern POD_IS_GONE =
      Pattern.compile("(delete|patch)-missing|(delete|finalizer)-wrong-uid");

  static Stream<String> errors() {
    return Cases.find("kube-api").isEmpty()
        ? Stream.of("none")
        : Cases.jsonLines("kube-api/responses.jsonl").stream()
            .filter(
                e ->
                    e.at("/response/status").asInt() >= 400
                        || e.at("/response/events/0/type").asText().equals("ERROR"))
            .map(e -> e.path("id").asText());
  }

  @ParameterizedTest
  @MethodSource("errors")
  void isHandled(String id) throws IOException {
    JsonNode exchange =
        Cases.jsonLines("kube-api/responses.jsonl").stream()
            .filter(e -> e.path("id").asText().equals(id))
            .findFirst()
            .orElseThrow();
    ApiReply reply = ApiReply.recorded(exchange);
    String path = exchange.at("/request/path").asText();
    switch (exchange.at("/request/method").asText()) {
      case "POST" -> create(id, reply);
      case "PATCH" -> cleanUp(id, "patch", reply);
      case "DELETE" -> cleanUp(id, "delete", reply);
      default -> {
        if (path.endsWith("/log")) {
          log(reply);
        } else if (path.contains("/pods/")) {
          read(reply);
        } else {
          listOrWatch(path.contains("watch=") ? "watch" : "list", reply);
        }
      }
    }
  }

  private void create(String id, ApiReply reply) {
    faults().reply(is("create"), 1, reply);
    Task task = task("job");
    runtime.start(task);
    if (PASSING.matcher(id).matches()) {
      host.first(task, Pending.class);
      assertThat(server().requests("create")).isEqualTo(2);
    } else {
      assertThat(ended(task).outcome()).isEqualTo(Outcome.REFUSED);
      assertThat(ended(task).message()).isNotBlank();
      assertThat(server().requests("create")).isEqualTo(1);
    }
  }

  private void cleanUp(String id, String verb, ApiReply reply) {
    Task task = running("job");
    faults().reply(is(verb), 1, reply);
    runtime.remove(task.id());
    host.first(task, Removed.class);
    assertThat(server().requests(verb)).isEqualTo(POD_IS_GONE.matcher(id).matches() ? 1 : 2);
  }

  private void log(ApiReply reply) {
    Task task = running("job");
    faults().reply(is("log"), 1, reply);
    kubelet.fail(name(task), 1);
    assertThat(ended(task).reason()).isEqualTo("Error");
    assertThat(ended(task).output()).isNull();
  }

  private void read(ApiReply reply) {
    faults().reply(is("get"), 1, reply);
    Task task = task("job");
    runtime.recover(task, true);
    assertThat(ended(task).reason()).isEqualTo("Lost");
    assertThat(server().requests("get")).isEqualTo(1);
  }

  private void listOrWatch(String verb, ApiReply reply) throws IOException {
    faults().reply(is(verb), 1, reply);
    restart();
    Task task = running("job");
    kubelet.succeed(name(task));
    assertThat(ended(task).outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(server().requests("list")).isEqualTo(3);
  }
}
