package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One open watch. */
final class PodWatch {
  // A real server sends about one a minute. Sending many makes every client meet one.
  private static final long BOOKMARK_MILLIS = 500;
  private static final long DEFAULT_TIMEOUT_SECONDS = 1_800;

  private final PodStore store;
  private final ApiFaults faults;
  private final ApiRequest request;
  private final Predicate<JsonNode> selected;
  private final OutputStream out;

  PodWatch(PodStore store, ApiFaults faults, ApiRequest request, HttpExchange exchange)
      throws IOException {
    this.store = store;
    this.faults = faults;
    this.request = request;
    this.selected = Selectors.of(request);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(200, 0);
    this.out = exchange.getResponseBody();
  }

  void stream() throws IOException, InterruptedException {
    Instant end =
        Instant.now().plusSeconds(request.number("timeoutSeconds", DEFAULT_TIMEOUT_SECONDS));
    long version = request.number("resourceVersion", 0);
    if (version == 0) {
      PodStore.Snapshot snapshot = store.snapshot(selected);
      version = snapshot.version();
      for (ObjectNode pod : snapshot.pods()) {
        send("ADDED", pod);
      }
    }
    while (Instant.now().isBefore(end)) {
      out.flush();
      Optional<List<PodStore.Change>> changes = store.changesAfter(version, BOOKMARK_MILLIS);
      faults.awaitWatchesFlowing();
      if (changes.isEmpty() || !store.remembers(version)) {
        send("ERROR", ApiReply.statusBody(410, "Expired", "too old resource version: " + version));
        return;
      }
      for (PodStore.Change change : changes.get()) {
        send(change);
      }
      version += changes.get().size();
      if (changes.get().isEmpty() && request.param("allowWatchBookmarks").equals("true")) {
        send("BOOKMARK", bookmark(version));
      }
    }
  }

  private void send(PodStore.Change change) throws IOException {
    ObjectNode before = change.before();
    boolean matches = !change.removed() && selected.test(change.after());
    if (before == null || !selected.test(before)) {
      if (matches) {
        send("ADDED", change.after());
      }
    } else if (matches) {
      send("MODIFIED", change.after());
    } else {
      // The last state that matched, under the version that ended the match.
      ObjectNode last = Pods.withOwnMetadata(before);
      last.withObjectProperty("metadata")
          .set("resourceVersion", change.after().at("/metadata/resourceVersion"));
      send("DELETED", last);
    }
  }

  private void send(String type, JsonNode object) throws IOException {
    out.write(Json.bytes(Json.object().put("type", type).set("object", object)));
    out.write('\n');
  }

  private static ObjectNode bookmark(long version) {
    ObjectNode pod = Json.object().put("kind", "Pod").put("apiVersion", "v1");
    pod.putObject("metadata").put("resourceVersion", Long.toString(version));
    pod.putObject("spec").putNull("containers");
    pod.putObject("status");
    return pod;
  }
}
