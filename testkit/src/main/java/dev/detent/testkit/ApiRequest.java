package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A request to the stand-in API server. The namespace, name and subresource are empty where the
 * path has none; a create's name is in its body.
 *
 * @param verb create, get, list, watch, patch or delete, as Kubernetes names them
 * @param headers by their names in lower case
 */
public record ApiRequest(
    String verb,
    String namespace,
    String name,
    String subresource,
    Map<String, String> query,
    Map<String, String> headers,
    JsonNode body) {
  private static final Pattern PATH =
      Pattern.compile("/api/v1(?:/namespaces/([^/]+))?/pods(?:/([^/]+)(?:/(\\w+))?)?");
  private static final int MAX_BODY_BYTES = 3 << 20;

  /** Matches requests with this verb on Pods themselves, or {@code "log"} for reads of a log. */
  public static Predicate<ApiRequest> is(String action) {
    return request -> request.action().equals(action);
  }

  /** The subresource if there is one, otherwise the verb. */
  public String action() {
    return subresource.isEmpty() ? verb : subresource;
  }

  /** The Pod that the request is about, whether the path or the body names it. */
  public String podName() {
    return name.isEmpty() ? body.at("/metadata/name").asText() : name;
  }

  String param(String key) {
    return query.getOrDefault(key, "");
  }

  long number(String key, long fallback) {
    return param(key).isEmpty() ? fallback : Long.parseLong(param(key));
  }

  String header(String key) {
    return headers.getOrDefault(key, "");
  }

  static ApiRequest read(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readAllBytes();
    Matcher path = PATH.matcher(exchange.getRequestURI().getPath());
    if (!path.matches()) {
      throw new ApiError(404, "NotFound", "the server could not find the requested resource");
    }
    Map<String, String> query = query(exchange.getRequestURI());
    Map<String, String> headers = new HashMap<>();
    exchange
        .getRequestHeaders()
        .forEach((key, values) -> headers.put(key.toLowerCase(Locale.ROOT), values.get(0)));
    String name = orEmpty(path.group(2));
    String verb =
        switch (exchange.getRequestMethod()) {
          case "POST" -> "create";
          case "GET" -> !name.isEmpty() ? "get" : query.containsKey("watch") ? "watch" : "list";
          default -> exchange.getRequestMethod().toLowerCase(Locale.ROOT);
        };
    return new ApiRequest(
        verb, orEmpty(path.group(1)), name, orEmpty(path.group(3)), query, headers, parse(body));
  }

  private static JsonNode parse(byte[] body) {
    if (body.length > MAX_BODY_BYTES) {
      throw new ApiError(
          413, "RequestEntityTooLarge", "Request entity too large: limit is " + MAX_BODY_BYTES);
    }
    try {
      return Json.parse(body);
    } catch (UncheckedIOException e) {
      throw ApiError.badRequest("the object provided is unrecognized: json parse error");
    }
  }

  private static Map<String, String> query(URI uri) {
    Map<String, String> query = new HashMap<>();
    for (String pair : orEmpty(uri.getRawQuery()).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        query.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return query;
  }

  private static String orEmpty(@Nullable String text) {
    return text == null ? "" : text;
  }
}
