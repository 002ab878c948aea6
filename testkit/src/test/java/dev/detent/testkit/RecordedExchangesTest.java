package dev.detent.testkit;

import static dev.detent.testkit.ApiCalls.json;
import static dev.detent.testkit.ApiCalls.pod;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Replays what a real API server was asked, and compares the stand-in's answers with its own. */
class RecordedExchangesTest {
  private static final String FINALIZER = "detent.dev/outcome";

  /**
   * What needs admission, credentials, Go's types, etcd or load. Tests can ask for those replies.
   */
  private static final Pattern NOT_MODELLED =
      Pattern.compile(
          "namespace-missing|namespace-terminating.*|service-account.*|priority-class.*|overhead.*"
              + "|pod-security|limit-range|quota.*|rbac.*|unauthorized|anonymous|invalid-type"
              + "|invalid-quantity|unknown-field-strict|too-large-\\d\\.\\dmib|throttled");

  private final StandInApiServer server = StandInApiServer.start().withoutSchemaCheck();
  private final Kubelet kubelet = new Kubelet(server.kubeconfig(), "jobs");
  private final SoftAssertions softly = new SoftAssertions();

  /** The stand-in's UIDs, versions and tokens, by the real server's. */
  private final Map<String, String> ours = new HashMap<>();

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void theStandInAnswersAsTheRealServerDid() throws Exception {
    int replayed = 0;
    for (JsonNode exchange : Cases.jsonLines("kube-api/responses.jsonl")) {
      String id = exchange.path("id").asText();
      if (!NOT_MODELLED.matcher(id).matches()) {
        setUp(id);
        replay(id, exchange.path("request"), exchange.path("response"));
        replayed++;
      }
    }
    softly.assertAll();
    assertThat(replayed).isGreaterThan(85);
  }

  /** The steps that the recording leaves out. */
  private void setUp(String id) {
    switch (id) {
      case "list-page-1" ->
          IntStream.range(0, 3).forEach(i -> kubelet.create(pod("page-" + i, "paged")));
      case "list-page-2" -> kubelet.create(pod("page-3", "paged"));
      case "list-version-zero" -> List.of("page-0", "page-1").forEach(kubelet::delete);
      case "watch-label-changed" ->
          CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS)
              .execute(
                  () -> kubelet.patch("task-0", "{\"metadata\":{\"labels\":{\"app\":\"other\"}}}"));
      case "delete-unscheduled", "delete-unscheduled-held" -> createFor(id);
      case "delete-running", "delete-running-held" -> kubelet.run(createFor(id));
      case "delete-finished", "delete-finished-held" -> kubelet.succeed(createFor(id));
      case "delete-then-finished-get" -> kubelet.succeed("running-held");
      case "watch-finished-deleted" -> {
        kubelet.create(pod("done", "done"));
        kubelet.succeed("done");
        ours.put("288", kubelet.awaitPod("done").at("/metadata/resourceVersion").asText());
        kubelet.delete("done");
      }
      case "delete-bound-pending" -> {
        kubelet.create(pod("bound", ""));
        kubelet.status("bound", "{}");
      }
      case "delete-wrong-uid" -> kubelet.create(pod("two", "", "example.com/other", FINALIZER));
      case "watch-bookmarks" -> ours.put("217", "1");
      case "list-continue-expired" -> server.faults().expireWatches();
      case "watch-compacted-cached" ->
          ours.put(
              "217", kubelet.create(pod("later", "")).at("/metadata/resourceVersion").asText());
      case "watch-expired" -> server.faults().expireWatches();
      default -> {}
    }
  }

  private String createFor(String id) {
    String name = id.substring("delete-".length());
    kubelet.create(name.endsWith("held") ? pod(name, "", FINALIZER) : pod(name, ""));
    return name;
  }

  private void replay(String id, JsonNode request, JsonNode recorded) throws Exception {
    String path =
        Pattern.compile("(?<=resourceVersion=|continue=)\\w+")
            .matcher(request.path("path").asText())
            .replaceAll(found -> ours.getOrDefault(found.group(), found.group()))
            .replaceAll("timeoutSeconds=\\d+", id.contains("label") ? "$0" : "timeoutSeconds=1");
    String type = request.path("contentType").asText("application/json");
    var response =
        new ApiCalls(server).send(request.path("method").asText(), path, type, body(path, request));

    softly.assertThat(response.statusCode()).as(id).isEqualTo(recorded.path("status").asInt());
    if (recorded.has("events")) {
      softly
          .assertThat(events(response.body().lines().map(ApiCalls::json)))
          .as(id)
          .isEqualTo(events(recorded.path("events").valueStream()));
    } else {
      JsonNode answer = json(response.body());
      softly.assertThat(essence(answer)).as(id).isEqualTo(essence(recorded.path("body")));
      for (String field : List.of("/metadata/resourceVersion", "/metadata/continue")) {
        String theirs = recorded.path("body").at(field).asText();
        String before = ours.put(theirs, answer.at(field).asText());
        if (before != null && answer.has("spec")) {
          softly.assertThat(ours.get(theirs)).as(id + " keeps the version").isEqualTo(before);
        }
      }
    }
  }

  private String body(String path, JsonNode request) {
    JsonNode body = request.path("body");
    return Pattern.compile("<(\\d+) times x>|(?<=\"uid\":\")(?!00000000)[-\\w]+")
        .matcher(body.isContainerNode() ? body.toString() : body.asText(""))
        .replaceAll(
            found ->
                found.group(1) != null
                    ? "x".repeat(Integer.parseInt(found.group(1)))
                    : Pods.uid(kubelet.awaitPod(path.substring(path.lastIndexOf('/') + 1))));
  }

  private static List<String> events(Stream<JsonNode> events) {
    return events
        .map(event -> event.path("type").asText() + essence(event.path("object")))
        .distinct()
        .toList();
  }

  /** All that a client may rely on, without what differs from run to run. */
  private static String essence(JsonNode body) {
    Stream<String> fields =
        Stream.of(
                "/kind /code /reason /details/causes/0/field /metadata/name /metadata/namespace",
                "/metadata/labels /metadata/finalizers /metadata/deletionGracePeriodSeconds",
                "/spec/nodeName /status/phase")
            .flatMap(Pattern.compile(" ")::splitAsStream)
            .map(field -> body.at(field).toString());
    return fields.toList()
        + " terminating "
        + body.path("metadata").has("deletionTimestamp")
        + " more "
        + (body.has("items") && body.path("metadata").has("continue"))
        + body.path("items").valueStream().map(RecordedExchangesTest::essence).toList();
  }
}
