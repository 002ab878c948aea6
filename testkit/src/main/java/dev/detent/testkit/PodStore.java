package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The stand-in's storage: versioned Pods and their latest changes. A stored Pod is never edited.
 */
final class PodStore {
  /** A create has no {@code before}. A removal has the last state in both. */
  record Change(@Nullable ObjectNode before, ObjectNode after, boolean removed) {}

  record Snapshot(long version, List<ObjectNode> pods) {}

  // Holds all of a burst of 10,000 Pods' lives; a watch further behind than this gets 410.
  private static final int HISTORY = 100_000;

  private final Map<String, ObjectNode> pods = new TreeMap<>();
  private final Change[] history = new Change[HISTORY];
  private final List<Consumer<Change>> listeners = new ArrayList<>();
  private long version = 1;
  private long oldestVersion = 1;

  /** The listener runs under the store's lock, so it sees changes in order and must be quick. */
  synchronized void listen(Consumer<Change> listener) {
    listeners.add(listener);
  }

  synchronized Optional<ObjectNode> find(String namespace, String name) {
    return Optional.ofNullable(pods.get(namespace + "/" + name));
  }

  ObjectNode get(String namespace, String name) {
    return find(namespace, name).orElseThrow(() -> ApiError.notFound(name));
  }

  synchronized Snapshot snapshot(Predicate<JsonNode> filter) {
    return new Snapshot(version, pods.values().stream().filter(filter).toList());
  }

  synchronized ObjectNode put(ObjectNode pod) {
    ObjectNode stored = withNextVersion(pod);
    publish(new Change(pods.put(key(pod), stored), stored, false));
    return stored;
  }

  synchronized ObjectNode remove(ObjectNode pod) {
    ObjectNode last = withNextVersion(pod);
    pods.remove(key(pod));
    publish(new Change(last, last, true));
    return last;
  }

  synchronized long version() {
    return version;
  }

  synchronized boolean remembers(long since) {
    return since >= Math.max(oldestVersion, version - HISTORY);
  }

  /** Forgets all history, as a restart of a real server does. */
  synchronized void expire() {
    oldestVersion = ++version;
    notifyAll();
  }

  /** The changes after a version, after waiting a while if there are none. Empty if forgotten. */
  synchronized Optional<List<Change>> changesAfter(long since, long waitMillis)
      throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMillis);
    while (since >= version && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    if (!remembers(since)) {
      return Optional.empty();
    }
    List<Change> changes = new ArrayList<>();
    for (long next = since + 1; next <= version; next++) {
      changes.add(history[(int) (next % HISTORY)]);
    }
    return Optional.of(changes);
  }

  private ObjectNode withNextVersion(ObjectNode pod) {
    ObjectNode copy = Json.object().setAll(pod);
    ObjectNode metadata = copy.putObject("metadata").setAll((ObjectNode) pod.path("metadata"));
    metadata.put("resourceVersion", Long.toString(++version));
    return copy;
  }

  private void publish(Change change) {
    history[(int) (version % HISTORY)] = change;
    listeners.forEach(listener -> listener.accept(change));
    notifyAll();
  }

  private static String key(JsonNode pod) {
    return Pods.namespace(pod) + "/" + Pods.name(pod);
  }
}
