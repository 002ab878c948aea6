package dev.detent.cli.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.ApiError;
import dev.detent.api.model.CommandReply;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Talks to the API, through {@code HttpURLConnection} because the newer client takes long to start.
 */
final class Client {
  // Outlasts a takeover from a killed instance, during which the answer is 503.
  private static final Duration RETRY_FOR = Duration.ofSeconds(30);
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(10);

  // Longer than the server waits for the scheduler, and than a watch stays silent.
  private static final Duration READ_LIMIT = Duration.ofSeconds(90);
  private static final int MAX_ERROR_BYTES = 1 << 20;

  private final URI server;
  private final @Nullable String token;
  private final PrintWriter err;

  Client(URI server, @Nullable String token, PrintWriter err) {
    this.server = server;
    this.token = token;
    this.err = err;
  }

  <T> T get(Route route, Class<T> type) throws Failure {
    return read(send("GET", route, null, READ_LIMIT), type);
  }

  /** Empty when there is no such thing. */
  <T> Optional<T> find(Route route, Class<T> type) throws Failure {
    try {
      return Optional.of(get(route, type));
    } catch (Refused refused) {
      if (refused.status() != 404) {
        throw refused;
      }
      return Optional.empty();
    }
  }

  /** Every item of every page. */
  <T> List<T> list(Route route, Class<T> type) throws Failure {
    List<T> items = new ArrayList<>();
    String next = null;
    do {
      JsonNode page = get(route.with("continue", next), JsonNode.class);
      if (!page.path("items").isArray()) {
        throw notDetent(200);
      }
      page.path("items").forEach(item -> items.add(Json.MAPPER.convertValue(item, type)));
      next = page.path("continue").textValue();
    } while (next != null);
    return items;
  }

  /** The body may be sent more than once, so it carries an id, or else is harmless to repeat. */
  <T> T post(Route route, byte[] body, Class<T> type) throws Failure {
    return read(send("POST", route, body, READ_LIMIT), type);
  }

  CommandReply delete(Route route) throws Failure {
    return read(send("DELETE", route, null, READ_LIMIT), CommandReply.class);
  }

  /** A reply whose body is read as it comes. A quiet task can be silent for any time. */
  HttpURLConnection stream(Route route, boolean mayBeSilent) throws Failure {
    return send("GET", route, null, mayBeSilent ? Duration.ZERO : READ_LIMIT);
  }

  Failure lost(IOException cause) {
    return new Failure("Lost the connection to " + server, cause);
  }

  static void pause(Duration time) throws Failure {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("Interrupted", e);
    }
  }

  private HttpURLConnection send(
      String method, Route route, byte @Nullable [] body, Duration readLimit) throws Failure {
    long deadline = System.nanoTime() + RETRY_FOR.toNanos();
    for (int attempt = 1; ; attempt++) {
      ApiError error;
      try {
        HttpURLConnection reply = connect(method, route, body, readLimit);
        if (reply.getResponseCode() == 200) {
          return reply;
        }
        error = errorOf(reply);
      } catch (IOException e) {
        throw lost(e);
      }
      if (error.status() != 503 || System.nanoTime() - deadline > 0) {
        throw new Refused(error);
      }
      if (attempt == 3) {
        err.println("Waiting for the server: " + Printable.line(error.cause()));
      }
      pause(Duration.ofMillis(Math.min(1000, 200L * attempt)));
    }
  }

  private HttpURLConnection connect(
      String method, Route route, byte @Nullable [] body, Duration readLimit)
      throws IOException, Failure {
    var request = (HttpURLConnection) URI.create(server + route.text()).toURL().openConnection();
    request.setRequestMethod(method);
    request.setConnectTimeout((int) CONNECT_LIMIT.toMillis());
    request.setReadTimeout((int) readLimit.toMillis());
    // A redirect would take the token elsewhere, and turn a POST into a GET.
    request.setInstanceFollowRedirects(false);
    request.setRequestProperty("Accept", "*/*");
    if (token != null) {
      request.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (body != null) {
      request.setDoOutput(true);
      request.setRequestProperty("Content-Type", "application/json");
    }
    try {
      request.connect();
    } catch (ConnectException e) {
      throw new Failure(
          "Nothing answers at "
              + server
              + "; start one with 'detent dev', or name another with --server.");
    } catch (UnknownHostException e) {
      throw new Failure("Cannot reach " + server + ": there is no such host.");
    } catch (IOException e) {
      throw new Failure("Cannot reach " + server, e);
    }
    if (body != null) {
      try (OutputStream out = request.getOutputStream()) {
        out.write(body);
      }
    }
    return request;
  }

  private ApiError errorOf(HttpURLConnection reply) throws IOException, Failure {
    int status = reply.getResponseCode();
    try (InputStream in =
        requireNonNullElse(reply.getErrorStream(), InputStream.nullInputStream())) {
      JsonNode error = Json.MAPPER.readTree(in.readNBytes(MAX_ERROR_BYTES));
      if (error.path("cause").isTextual() && error.path("status").asInt() == status) {
        return Json.MAPPER.treeToValue(error, ApiError.class);
      }
    } catch (JacksonException e) {
      // A proxy's own page, or some other program on that port.
    }
    if (status == 503) {
      return new ApiError(status, server + " is unavailable", List.of());
    }
    throw notDetent(status);
  }

  private <T> T read(HttpURLConnection reply, Class<T> type) throws Failure {
    try (InputStream in = reply.getInputStream()) {
      return Json.MAPPER.readValue(in.readAllBytes(), type);
    } catch (JacksonException e) {
      throw notDetent(200);
    } catch (IOException e) {
      throw lost(e);
    }
  }

  private Failure notDetent(int status) {
    return new Failure(
        "The answer from %s (HTTP %d) is not one that this Detent knows; check --server."
            .formatted(server, status));
  }
}
