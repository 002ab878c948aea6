package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kubernetes.client.openapi.ApiClient;
import io.kubernetes.client.openapi.ApiException;
import io.kubernetes.client.util.ClientBuilder;
import io.kubernetes.client.util.KubeConfig;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * Plays the scheduler and the kubelet for the Pods of one namespace. It uses only the API, so it
 * works on a real server that has no nodes. Each step first waits for its Pod to exist.
 */
public final class Kubelet {
  static final String USER_AGENT = "detent-test-kubelet";
  static final String NODE = "node-1";

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final ApiClient client;
  private final String namespace;

  public Kubelet(Path kubeconfig, String namespace) {
    this(connect(kubeconfig), namespace);
  }

  private Kubelet(ApiClient client, String namespace) {
    this.client = client;
    this.namespace = namespace;
  }

  /** The same kubelet, for another namespace. */
  public Kubelet in(String namespace) {
    return new Kubelet(client, namespace);
  }

  public Optional<JsonNode> find(String name) {
    return send("GET", "/" + name, null);
  }

  /** The Pods that a label selector matches; an empty one matches all. */
  public List<JsonNode> pods(String labelSelector) {
    String query = "?labelSelector=" + client.escapeString(labelSelector);
    return send("GET", query, null).orElseThrow().path("items").valueStream().toList();
  }

  public JsonNode awaitPod(String name) {
    return awaitPod(name, "created", pod -> true);
  }

  public void run(String name) {
    report(name, PodStatuses::running);
  }

  public void succeed(String name) {
    report(name, pod -> PodStatuses.exited(pod, 0));
  }

  public void fail(String name, int exitCode) {
    report(name, pod -> PodStatuses.exited(pod, exitCode));
  }

  /** Leaves the containers waiting, for a reason such as {@code ImagePullBackOff}. */
  public void waiting(String name, String reason, String message) {
    report(name, pod -> PodStatuses.waiting(pod, reason, message));
  }

  public void evict(String name) {
    report(name, pod -> PodStatuses.evicted());
  }

  /** Merges any other status, given as JSON, into the Pod's. */
  public void status(String name, String json) {
    report(name, pod -> Json.object().set("status", Json.parse(json.getBytes(UTF_8))));
  }

  /** Waits for the Pod to be deleted, ends its containers, and gives up the rest of its grace. */
  public void finishTerminating(String name, int exitCode) {
    JsonNode pod = awaitPod(name, "deleted", candidate -> Pods.grace(candidate) >= 0);
    send("PATCH", "/" + name + "/status", PodStatuses.exited(pod, exitCode));
    send("DELETE", "/" + name, PodStatuses.deleteNow(pod));
  }

  /** Creates a Pod, as some other client of the cluster would. */
  public JsonNode create(JsonNode pod) {
    return send("POST", "", pod).orElseThrow();
  }

  /** Deletes a Pod gracefully, as some other client would. */
  public void delete(String name) {
    send("DELETE", "/" + name, Json.object());
  }

  /** Changes a Pod by a strategic merge, given as JSON, as some other client would. */
  public void patch(String name, String json) {
    send("PATCH", "/" + name, Json.parse(json.getBytes(UTF_8)));
  }

  /** Removes a Pod at once, finalizers and all, as an impatient operator would. */
  public void obliterate(String name) {
    patch(name, "{\"metadata\": {\"finalizers\": null}}");
    send("DELETE", "/" + name, Json.object().put("gracePeriodSeconds", 0));
  }

  private void report(String name, UnaryOperator<JsonNode> status) {
    JsonNode pod = awaitPod(name);
    if (!Pods.isBound(pod)) {
      ObjectNode binding = Json.object().put("apiVersion", "v1").put("kind", "Binding");
      binding.putObject("metadata").put("name", name);
      binding.putObject("target").put("kind", "Node").put("name", NODE);
      send("POST", "/" + name + "/binding", binding);
    }
    send("PATCH", "/" + name + "/status", status.apply(pod));
  }

  private JsonNode awaitPod(String name, String what, Predicate<JsonNode> condition) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      Optional<JsonNode> pod = find(name).filter(condition);
      if (pod.isPresent()) {
        return pod.get();
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    throw new AssertionError("Pod " + namespace + "/" + name + " was never " + what);
  }

  /** Empty for a 404. */
  private Optional<JsonNode> send(String method, String path, @Nullable JsonNode body) {
    MediaType type = MediaType.get(method.equals("PATCH") ? Patches.STRATEGIC : "application/json");
    Request.Builder request =
        new Request.Builder()
            .url(client.getBasePath() + "/api/v1/namespaces/" + namespace + "/pods" + path)
            .method(method, body == null ? null : RequestBody.create(Json.bytes(body), type));
    try {
      Map<String, String> headers = new HashMap<>(Map.of("User-Agent", USER_AGENT));
      client
          .getAuthentication("BearerToken")
          .applyToParams(
              List.of(), headers, Map.of(), "", method, URI.create(client.getBasePath()));
      headers.forEach(request::header);
      try (Response response = client.getHttpClient().newCall(request.build()).execute()) {
        byte[] reply = response.body().bytes();
        if (!response.isSuccessful() && response.code() != 404) {
          throw new AssertionError(method + " " + path + ": " + new String(reply, UTF_8));
        }
        return response.isSuccessful() ? Optional.of(Json.parse(reply)) : Optional.empty();
      }
    } catch (IOException | ApiException e) {
      throw new IllegalStateException(method + " " + path + " failed", e);
    }
  }

  static KubeConfig load(Path kubeconfig) throws IOException {
    KubeConfig config = KubeConfig.loadKubeConfig(new StringReader(Files.readString(kubeconfig)));
    config.setFile(kubeconfig.toAbsolutePath().toFile());
    return config;
  }

  private static ApiClient connect(Path kubeconfig) {
    try {
      return ClientBuilder.kubeconfig(load(kubeconfig)).build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
