package dev.detent.executor.pod;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Json;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** The Pod API, as far as the runtime uses it. Every call blocks. */
final class PodApi {
  // Whole Pods are in memory only a page at a time.
  private static final String PAGE_SIZE = "250";
  // A dead connection can be silent, so no watch is trusted for longer.
  private static final Duration WATCH = Duration.ofSeconds(60);

  private final Transport transport;
  private final Timing timing;

  PodApi(Transport transport, Timing timing) {
    this.transport = transport;
    this.timing = timing;
  }

  Reply create(TaskId task, JsonNode pod) {
    return send(Verb.CREATE, pods(task.namespace()), Map.of(), pod);
  }

  /** With no version asked for, the server answers from its storage and not from a cache. */
  Reply get(TaskId task) {
    return send(Verb.GET, pod(task), Map.of(), null);
  }

  /** A strategic merge, which fails on any other Pod of that name. */
  Reply patchMetadata(TaskId task, String uid, ObjectNode metadata) {
    JsonNode patch = Json.MAPPER.createObjectNode().set("metadata", metadata.put("uid", uid));
    return send(Verb.PATCH, pod(task), Map.of(), patch);
  }

  /** Takes a null grace for the Pod's own. */
  Reply delete(TaskId task, String uid, @Nullable Integer graceSeconds) {
    ObjectNode options = Json.MAPPER.createObjectNode();
    options.putObject("preconditions").put("uid", uid);
    if (graceSeconds != null) {
      options.put("gracePeriodSeconds", graceSeconds);
    }
    return send(Verb.DELETE, pod(task), Map.of(), options);
  }

  /** Takes an empty namespace for all of them, and an empty token for the first page. */
  Reply list(String namespace, String selector, String token) {
    Map<String, String> query =
        new HashMap<>(Map.of("labelSelector", selector, "limit", PAGE_SIZE));
    if (!token.isEmpty()) {
      query.put("continue", token);
    }
    return send(Verb.LIST, pods(namespace), query, null);
  }

  Response watch(String namespace, String selector, String version) throws IOException {
    Map<String, String> query =
        Map.of(
            "watch",
            "true",
            "labelSelector",
            selector,
            "resourceVersion",
            version,
            "allowWatchBookmarks",
            "true",
            "timeoutSeconds",
            Long.toString(WATCH.toSeconds()));
    return transport.open(Verb.WATCH, pods(namespace), query, null, WATCH.plus(timing.request()));
  }

  Response log(TaskId task, Map<String, String> query, Duration limit) throws IOException {
    return transport.open(Verb.LOG, pod(task) + "/log", query, null, limit);
  }

  private Reply send(Verb verb, String path, Map<String, String> query, @Nullable JsonNode body) {
    // The server gives up by this time too, which bounds how late an unanswered create can land.
    Map<String, String> timed = new HashMap<>(query);
    timed.put("timeout", timing.request().toMillis() + "ms");
    try (Response response = transport.open(verb, path, timed, body, timing.requestSettled())) {
      return Reply.of(response);
    } catch (IOException e) {
      return Reply.failed(e);
    }
  }

  private static String pods(String namespace) {
    return namespace.isEmpty()
        ? "/api/v1/pods"
        : "/api/v1/namespaces/" + URLEncoder.encode(namespace, UTF_8) + "/pods";
  }

  private static String pod(TaskId task) {
    return pods(task.namespace()) + "/" + URLEncoder.encode(task.name(), UTF_8);
  }
}
