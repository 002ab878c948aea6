package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A Kubernetes API server for Pods alone, over real HTTP on loopback. Every namespace exists, and
 * there is no authentication or admission except through {@link #faults}. Nothing runs a Pod until
 * a {@link Kubelet} or {@link #runPods} does.
 */
public final class StandInApiServer implements AutoCloseable {
  private static final Optional<JsonSchemas> POD_SCHEMA =
      Cases.find("pod.schema.json").map(JsonSchemas::file);

  static {
    // The JDK's server has no other switch for TCP_NODELAY; without it each reply waits 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final int port = FreePort.find();
  private final PodStore store = new PodStore();
  private final PodWrites writes = new PodWrites(store);
  private final PodLogs logs = new PodLogs(store);
  private final ApiFaults faults = new ApiFaults(store);
  private final AutomaticKubelet kubelet = new AutomaticKubelet(store, logs);
  private final Map<String, CreatedPod> created =
      Collections.synchronizedMap(new LinkedHashMap<>());
  private final Map<String, Long> requests = new ConcurrentHashMap<>();
  private final Set<String> violations = ConcurrentHashMap.newKeySet();
  private final Path kubeconfig;
  private volatile boolean checkSchema = true;
  private @Nullable Runnable shutDown;

  private StandInApiServer() throws IOException {
    store.listen(this::remember);
    store.listen(logs::onChange);
    store.listen(kubelet::onChange);
    kubeconfig = Files.createTempFile("detent-stand-in", ".kubeconfig");
    Files.writeString(
        kubeconfig,
        """
        apiVersion: v1
        kind: Config
        current-context: stand-in
        contexts: [{name: stand-in, context: {cluster: stand-in, user: stand-in}}]
        clusters: [{name: stand-in, cluster: {server: "%s"}}]
        users: [{name: stand-in, user: {token: stand-in}}]
        """
            .formatted(url()));
  }

  public static StandInApiServer start() {
    try {
      StandInApiServer server = new StandInApiServer();
      server.up();
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stops checking created Pods against the cases' schema, which costs more than serving them. */
  public StandInApiServer withoutSchemaCheck() {
    checkSchema = false;
    return this;
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  public Path kubeconfig() {
    return kubeconfig;
  }

  public ApiFaults faults() {
    return faults;
  }

  /** Drops every connection and refuses new ones. The Pods stay, and {@link #runPods} goes on. */
  public synchronized void down() {
    if (shutDown != null) {
      shutDown.run();
      shutDown = null;
    }
  }

  /** Serves again, on the same port. */
  public synchronized void up() {
    if (shutDown != null) {
      return;
    }
    try {
      HttpServer http =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1_024);
      ExecutorService threads = Executors.newCachedThreadPool(StandInApiServer::daemon);
      http.setExecutor(threads);
      http.createContext("/", new ApiHandler(store, logs, faults, this::observe));
      http.start();
      shutDown =
          () -> {
            http.stop(0);
            threads.shutdownNow();
          };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** From now on, starts each new Pod at once and ends it as the function says. */
  public void runPods(Function<JsonNode, PodOutcome> outcomes) {
    kubelet.run(outcomes);
  }

  /** Adds to the log of a Pod's first container. */
  public void print(String namespace, String name, String text) {
    print(namespace, name, PodLogs.firstContainer(store.get(namespace, name)), text);
  }

  public void print(String namespace, String name, String container, String text) {
    logs.append(store.get(namespace, name), container, text);
  }

  /** Fails a Pod as its kubelet would under memory pressure. False if it has ended or gone. */
  public boolean evict(String namespace, String name) {
    synchronized (store) {
      return store
          .find(namespace, name)
          .filter(pod -> !Pods.isFinished(pod))
          .map(pod -> writes.patch(namespace, name, true, Patches.STRATEGIC, PodStatuses.evicted()))
          .isPresent();
    }
  }

  /** Deletes a Pod as {@code kubectl delete} would. False if it has gone. */
  public boolean delete(String namespace, String name) {
    synchronized (store) {
      return store
          .find(namespace, name)
          .map(pod -> writes.delete(namespace, name, Json.object()))
          .isPresent();
    }
  }

  /** The Pods that exist now, in all namespaces. Do not change them. */
  public List<JsonNode> pods() {
    return List.copyOf(store.snapshot(pod -> true).pods());
  }

  /** Every successful create, oldest first. A name that occurs twice was created twice. */
  public List<CreatedPod> created() {
    synchronized (created) {
      return List.copyOf(created.values());
    }
  }

  /** How many requests have come for an {@link ApiRequest#action}, apart from a Kubelet's. */
  public long requests(String action) {
    return requests.getOrDefault(action, 0L);
  }

  /** Stops the server, and fails the test if any Pod sent to it broke the schema. */
  @Override
  public void close() {
    down();
    kubelet.stop();
    kubeconfig.toFile().delete();
    if (!violations.isEmpty()) {
      throw new AssertionError("A Pod did not match pod.schema.json: " + violations);
    }
  }

  static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "stand-in-api-server");
    thread.setDaemon(true);
    return thread;
  }

  private void observe(ApiRequest request) {
    requests.merge(request.action(), 1L, Long::sum);
    if (checkSchema && request.action().equals("create")) {
      POD_SCHEMA.ifPresent(schema -> violations.addAll(schema.violations(request.body())));
    }
  }

  private void remember(PodStore.Change change) {
    JsonNode pod = change.after();
    created.compute(
        Pods.uid(pod), (uid, known) -> known == null ? CreatedPod.of(pod) : known.after(change));
  }
}
