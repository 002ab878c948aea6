package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.api.model.Api;
import dev.detent.api.model.ApiError;
import dev.detent.api.model.ApplyReply;
import dev.detent.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;

/** Calls one server, as a user would. A path with no leading slash is under the API's root. */
record Client(URI server, String token) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Reply(HttpResponse<String> response) {
    int status() {
      return response.statusCode();
    }

    String text() {
      return response.body();
    }

    String header(String name) {
      return response.headers().firstValue(name).orElse(null);
    }

    <T> T as(Class<T> type) {
      assertThat(status()).as(text()).isEqualTo(200);
      return read(text(), type);
    }

    /** The cause of an error, which must have this status. */
    String refused(int expected) {
      assertThat(status()).as(text()).isEqualTo(expected);
      assertThat(header("Content-Type")).startsWith("application/json");
      return read(text(), ApiError.class).cause();
    }
  }

  static <T> T read(String json, Class<T> type) {
    try {
      return Json.MAPPER.readValue(json, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  Reply get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  Reply post(String path, String body, String... headers) {
    return send("POST", path, body, headers);
  }

  List<ApplyReply.Result> apply(String... documents) {
    return post("apply", String.join("\n---\n", documents)).as(ApplyReply.class).results();
  }

  Reply send(String method, String path, String body, String... headers) {
    return new Reply(
        HTTP.sendAsync(request(method, path, body, headers), HttpResponse.BodyHandlers.ofString())
            .join());
  }

  /** Returns once the headers have come. */
  HttpResponse<InputStream> open(String path) {
    return HTTP.sendAsync(request("GET", path, ""), HttpResponse.BodyHandlers.ofInputStream())
        .join();
  }

  private HttpRequest request(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(server.resolve(Api.ROOT + "/").resolve(path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    return (headers.length == 0 ? request : request.headers(headers)).build();
  }
}
