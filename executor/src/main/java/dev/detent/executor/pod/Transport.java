package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Json;
import io.kubernetes.client.openapi.ApiClient;
import io.kubernetes.client.openapi.ApiException;
import io.kubernetes.client.openapi.Pair;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import okhttp3.Call;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends raw JSON through the client library, whose typed Pods a real server refuses. */
final class Transport implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Transport.class);
  private static final String[] AUTHENTICATION = {"BearerToken"};
  // A credential plugin is a process, and many requests fail together when a token expires.
  private static final Duration BETWEEN_RENEWALS = Duration.ofSeconds(2);

  private record Clients(ApiClient api, OkHttpClient resending, OkHttpClient once) {}

  private final ClusterAccess access;
  private final RequestCounters counters;
  private final ConnectionPool pool = new ConnectionPool(Dispatcher.THREADS, 1, TimeUnit.MINUTES);
  private final AtomicLong nextRenewal = new AtomicLong(System.nanoTime());
  private final OpenCalls calls = new OpenCalls();
  private volatile Clients clients;

  Transport(ClusterAccess access, MeterRegistry registry) {
    this.access = access;
    this.counters = new RequestCounters(registry);
    this.clients = clients(access.client());
  }

  /**
   * Returns once the headers have come. The caller closes the response.
   *
   * @param limit for the whole exchange, body included; zero for none
   */
  Response open(
      Verb verb, String path, Map<String, String> query, @Nullable JsonNode body, Duration limit)
      throws IOException {
    Clients current = clients;
    OkHttpClient http = verb == Verb.CREATE ? current.once() : current.resending();
    int code = Reply.NO_ANSWER;
    try {
      Call call = http.newCall(request(current.api(), verb, path, query, body));
      call.timeout().timeout(limit.toNanos(), TimeUnit.NANOSECONDS);
      Response response = call.execute();
      code = response.code();
      // A credential plugin that failed leaves requests anonymous, which is 403 and not 401.
      if (code == 401 || (code == 403 && verb == Verb.LIST)) {
        renewCredentials();
      }
      return response;
    } finally {
      counters.count(verb, code);
    }
  }

  @Override
  public void close() {
    calls.cancelAll();
    pool.evictAll();
  }

  private static Request request(
      ApiClient api, Verb verb, String path, Map<String, String> query, @Nullable JsonNode body)
      throws IOException {
    List<Pair> parameters = new ArrayList<>();
    query.forEach((name, value) -> parameters.add(new Pair(name, value)));
    Map<String, String> headers = new HashMap<>();
    headers.put("Accept", "application/json, */*");
    headers.put(
        "Content-Type",
        verb == Verb.PATCH ? "application/strategic-merge-patch+json" : "application/json");
    byte[] bytes = body == null ? null : Json.bytes(body);
    try {
      return api.buildRequest(
          null,
          path,
          verb.method,
          parameters,
          List.of(),
          bytes,
          headers,
          new HashMap<>(),
          Map.of(),
          AUTHENTICATION,
          null);
    } catch (ApiException | IllegalArgumentException e) {
      // The cause can quote the token that it could not put in a header.
      throw new ConnectException("the server's address or the token is malformed");
    }
  }

  private void renewCredentials() {
    long due = nextRenewal.get();
    long now = System.nanoTime();
    if (now - due >= 0 && nextRenewal.compareAndSet(due, now + BETWEEN_RENEWALS.toNanos())) {
      try {
        clients = clients(access.renew());
      } catch (IOException e) {
        LOG.warn("Could not read the cluster's credentials again: {}", e.getMessage());
      }
    }
  }

  private Clients clients(ApiClient api) {
    api.setUserAgent("detent");
    OkHttpClient resending =
        api.getHttpClient()
            .newBuilder()
            .connectionPool(pool)
            .eventListener(calls)
            .followRedirects(false)
            // Over HTTP/2 one dead connection silences the watch and every request.
            .pingInterval(Duration.ofSeconds(15))
            .build();
    // OkHttp resends a request when its connection drops, which would hide that a create may have
    // been carried out.
    return new Clients(
        api, resending, resending.newBuilder().retryOnConnectionFailure(false).build());
  }
}
