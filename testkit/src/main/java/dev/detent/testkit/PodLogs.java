package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What each container has printed, served as {@code pods/log}. A log goes with its Pod. */
final class PodLogs {
  private static final long FOLLOW_POLL_MILLIS = 20;

  private final PodStore store;
  private final Map<String, Map<String, String>> byUid = new ConcurrentHashMap<>();

  PodLogs(PodStore store) {
    this.store = store;
  }

  void onChange(PodStore.Change change) {
    if (change.removed()) {
      byUid.remove(Pods.uid(change.after()));
    }
  }

  void append(JsonNode pod, String container, String text) {
    byUid
        .computeIfAbsent(Pods.uid(pod), uid -> new ConcurrentHashMap<>())
        .merge(container, text, String::concat);
  }

  static String firstContainer(JsonNode pod) {
    return pod.at("/spec/containers/0/name").asText();
  }

  void serve(ApiRequest request, HttpExchange exchange) throws IOException, InterruptedException {
    JsonNode pod = store.get(request.namespace(), request.name());
    String container = container(request, pod);
    if (!Pods.isBound(pod)) {
      new ApiReply(204, Map.of(), "").send(exchange);
      return;
    }
    String text = text(pod, container);
    if (text.isEmpty() && Pods.phase(pod).equals("Pending")) {
      // No Node exists here, and a real server then calls the missing Node a Pod.
      throw ApiError.notFound(pod.at("/spec/nodeName").asText());
    }
    exchange.getResponseHeaders().set("Content-Type", "text/plain");
    exchange.sendResponseHeaders(200, 0);
    int sent = startOfTail(text, request.number("tailLines", Long.MAX_VALUE));
    long room = request.number("limitBytes", Long.MAX_VALUE);
    while (true) {
      boolean more = request.param("follow").equals("true") && isRunning(request);
      text = text(pod, container);
      byte[] fresh = text.substring(Math.min(sent, text.length())).getBytes(UTF_8);
      exchange.getResponseBody().write(fresh, 0, (int) Math.min(fresh.length, room));
      exchange.getResponseBody().flush();
      sent = text.length();
      room -= fresh.length;
      if (!more || room <= 0) {
        return;
      }
      Thread.sleep(FOLLOW_POLL_MILLIS);
    }
  }

  private boolean isRunning(ApiRequest request) {
    return !store.find(request.namespace(), request.name()).map(Pods::isFinished).orElse(true);
  }

  private String text(JsonNode pod, String container) {
    return byUid.getOrDefault(Pods.uid(pod), Map.of()).getOrDefault(container, "");
  }

  private static String container(ApiRequest request, JsonNode pod) {
    if (request.param("container").isEmpty() && pod.at("/spec/containers").size() > 1) {
      throw ApiError.badRequest("a container name must be specified for pod " + request.name());
    }
    return request.query().getOrDefault("container", firstContainer(pod));
  }

  private static int startOfTail(String text, long lines) {
    int start = text.length();
    for (long line = 0; line < lines && start > 0; line++) {
      start = text.lastIndexOf('\n', start - 2) + 1;
    }
    return start;
  }
}
