package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A whole answer of the stand-in API server. */
public record ApiReply(int status, Map<String, String> headers, String body) {
  public static ApiReply json(int status, JsonNode body) {
    return new ApiReply(status, Map.of("Content-Type", "application/json"), body.toString());
  }

  /** A failure with a {@code Status} body. The reason may be empty, as a real server's can be. */
  public static ApiReply failure(int status, String reason, String message) {
    return json(status, statusBody(status, reason, message));
  }

  /** What a real server answers when it is overloaded: plain text, not a {@code Status}. */
  public static ApiReply throttled(int retryAfterSeconds) {
    return new ApiReply(
        429,
        Map.of("Content-Type", "text/plain", "Retry-After", Integer.toString(retryAfterSeconds)),
        "Too many requests, please try again later.\n");
  }

  public static ApiReply serverError() {
    return failure(500, "InternalError", "Internal error occurred: etcdserver: leader changed");
  }

  /** The reply in one line of the recorded cases. A watch's events become its body. */
  public static ApiReply recorded(JsonNode exchange) {
    JsonNode response = exchange.path("response");
    Map<String, String> headers = new HashMap<>();
    for (String name : List.of("Content-Type", "Retry-After")) {
      if (response.path("headers").has(name)) {
        headers.put(name, response.path("headers").path(name).asText());
      }
    }
    JsonNode body = response.path("body");
    StringBuilder text = new StringBuilder(body.isObject() ? body.toString() : body.asText(""));
    response.path("events").forEach(event -> text.append(event).append('\n'));
    return new ApiReply(response.path("status").asInt(), headers, text.toString());
  }

  static ObjectNode statusBody(int status, String reason, String message) {
    ObjectNode body = Json.object().put("kind", "Status").put("apiVersion", "v1");
    body.putObject("metadata");
    body.put("status", "Failure").put("message", message);
    if (!reason.isEmpty()) {
      body.put("reason", reason);
    }
    return body.put("code", status);
  }

  void send(HttpExchange exchange) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    headers.forEach(exchange.getResponseHeaders()::set);
    exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
    if (bytes.length > 0) {
      exchange.getResponseBody().write(bytes);
    }
  }
}
