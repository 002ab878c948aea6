package dev.detent.api;

import dev.detent.schemas.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Calls the other instances. The token goes to no one else. */
final class Peers {
  private final @Nullable String token;

  // Built on first use, since a client costs start-up some 200 ms and a lone instance needs none.
  private @Nullable HttpClient client;

  Peers(@Nullable String token) {
    this.token = token;
  }

  /** The patience is for the reply's headers. */
  <T> CompletableFuture<HttpResponse<T>> post(
      URI instance,
      String path,
      Object body,
      Duration patience,
      HttpResponse.BodyHandler<T> reply) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(instance.resolve(path))
            .timeout(patience)
            .header("Content-Type", Call.JSON)
            .POST(HttpRequest.BodyPublishers.ofByteArray(Json.bytes(body)));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    return client().sendAsync(request.build(), reply);
  }

  /** The cause in another instance's error reply. */
  static String causeOf(int status, byte[] body) {
    try {
      return Json.MAPPER.readTree(body).path("cause").asText("HTTP " + status);
    } catch (IOException e) {
      return "HTTP " + status;
    }
  }

  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .followRedirects(HttpClient.Redirect.NEVER)
              .proxy(HttpClient.Builder.NO_PROXY)
              // Short, so that a dead instance leaves time to ask its successor.
              .connectTimeout(Duration.ofSeconds(2))
              .build();
    }
    return client;
  }
}
