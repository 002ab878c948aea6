package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.detent.schemas.Json;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.Response;

/**
 * What came of a request.
 *
 * @param code the HTTP status, {@link #NO_ANSWER} or {@link #NOT_SENT}
 * @param body the object asked for or a {@code Status}; missing when the answer was not JSON
 * @param message why it failed
 */
record Reply(int code, JsonNode body, String message, Duration retryAfter, List<String> warnings) {
  /** The server may have carried it out, and may still. */
  static final int NO_ANSWER = 0;

  static final int NOT_SENT = -1;

  private static final int MAX_ERROR_BYTES = 1 << 20;
  // A proxy's mistake must not stop all work for an hour.
  private static final long MAX_RETRY_AFTER_SECONDS = 60;

  static Reply of(Response response) throws IOException {
    if (response.isSuccessful()) {
      JsonNode body = Json.MAPPER.readTree(response.body().byteStream());
      if (!body.has("metadata")) {
        throw new IOException("the answer is not a Kubernetes object");
      }
      return new Reply(response.code(), body, "", Duration.ZERO, response.headers("Warning"));
    }
    String text = response.peekBody(MAX_ERROR_BYTES).string().strip();
    JsonNode status = statusIn(text);
    String message =
        status.path("message").asText(("HTTP " + response.code() + " " + text).strip());
    return new Reply(response.code(), status, message, retryAfter(response), List.of());
  }

  static Reply failed(IOException e) {
    boolean unsent =
        e instanceof ConnectException
            || e instanceof NoRouteToHostException
            || e instanceof UnknownHostException
            || e instanceof SSLHandshakeException
            || e instanceof SSLPeerUnverifiedException;
    return without(unsent ? NOT_SENT : NO_ANSWER, Objects.toString(e.getMessage(), e.toString()));
  }

  static Reply without(int code, String message) {
    return new Reply(code, MissingNode.getInstance(), message, Duration.ZERO, List.of());
  }

  boolean ok() {
    return code >= 200 && code < 300;
  }

  /** The API server itself says so. A 404 from a proxy in front of it proves nothing. */
  boolean notFound() {
    return code == 404 && reason().equals("NotFound");
  }

  /** The name now belongs to another Pod: 409 to a delete, 422 to a patch. */
  boolean wrongUid() {
    return (code == 409 && message.contains("UID in "))
        || (code == 422 && message.contains("metadata.uid:"));
  }

  String reason() {
    return body.path("reason").asText();
  }

  private static JsonNode statusIn(String text) {
    try {
      return Json.MAPPER.readTree(text);
    } catch (IOException plainText) {
      return MissingNode.getInstance();
    }
  }

  private static Duration retryAfter(Response response) {
    String header = Objects.toString(response.header("Retry-After"), "");
    long seconds =
        header.matches("\\d{1,9}") ? Long.parseLong(header) : response.code() == 429 ? 1 : 0;
    return Duration.ofSeconds(Math.min(seconds, MAX_RETRY_AFTER_SECONDS));
  }
}
