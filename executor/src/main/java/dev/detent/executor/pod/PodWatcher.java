package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.detent.schemas.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lists and then watches this installation's Pods in one namespace, or in all, until interrupted.
 */
final class PodWatcher implements Runnable {
  /** Hears of Pods in the order of their changes. May block, which slows the watch. */
  interface Listener {
    void changed(PodView pod, boolean leftWatch) throws InterruptedException;

    /** A list is complete: these were all the Pods at one moment, and each has been passed on. */
    void listed(String namespace, Set<String> uids) throws InterruptedException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(PodWatcher.class);
  // No outcome is seen while the watch is down, so it tries more often than a task does.
  private static final int MAX_DOUBLINGS = 5;

  private final PodApi api;
  private final PodMarks marks;
  private final Timing timing;
  private final String namespace;
  private final Listener listener;
  private volatile @Nullable String trouble = "no list has come yet";

  /** Where to watch from; empty when a list must come first. */
  private String version = "";

  private int failures;

  PodWatcher(PodApi api, PodMarks marks, Timing timing, String namespace, Listener listener) {
    this.api = api;
    this.marks = marks;
    this.timing = timing;
    this.namespace = namespace;
    this.listener = listener;
  }

  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  @Override
  public void run() {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        Duration wait = listAndWatch().map(this::failed).orElse(Duration.ZERO);
        // Even after a clean end, so that a proxy which ends every stream cannot make this spin.
        Thread.sleep(Math.max(wait.toMillis(), timing.retryAfter(failures).toMillis()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns what went wrong, if anything did. */
  private Optional<Reply> listAndWatch() throws InterruptedException {
    try {
      Optional<Reply> failure = version.isEmpty() ? list() : Optional.empty();
      return failure.isPresent() ? failure : watch();
    } catch (IOException e) {
      return Optional.of(Reply.failed(e));
    } catch (RuntimeException e) {
      LOG.error("Could not read the Pods", e);
      return Optional.of(Reply.without(Reply.NO_ANSWER, e.toString()));
    }
  }

  /** A new list follows any failure: a server restored from a backup is silent at our version. */
  private Duration failed(Reply reply) {
    version = "";
    failures = Math.min(failures + 1, MAX_DOUBLINGS);
    if (reply.code() != 410 && !Thread.currentThread().isInterrupted()) {
      String cause = Observations.cut(reply.message()).replaceAll("\\s+", " ");
      if (!cause.equals(trouble)) {
        LOG.warn("Cannot watch Pods, and will keep trying: {}", cause);
      }
      trouble = cause;
    }
    return reply.retryAfter();
  }

  private Optional<Reply> list() throws InterruptedException {
    Set<String> uids = new HashSet<>();
    JsonNode metadata = MissingNode.getInstance();
    do {
      Reply page = api.list(namespace, marks.selector(), metadata.path("continue").asText(""));
      if (!page.ok()) {
        return Optional.of(page);
      }
      for (JsonNode item : page.body().path("items")) {
        PodView pod = PodView.of(item, marks);
        uids.add(pod.uid());
        listener.changed(pod, false);
      }
      metadata = page.body().path("metadata");
    } while (!metadata.path("continue").asText("").isEmpty());
    listener.listed(namespace, uids);
    version = metadata.path("resourceVersion").asText();
    return Optional.empty();
  }

  private Optional<Reply> watch() throws IOException, InterruptedException {
    try (Response response = api.watch(namespace, marks.selector(), version)) {
      if (!response.isSuccessful()) {
        return Optional.of(Reply.of(response));
      }
      trouble = null;
      BufferedReader lines = new BufferedReader(response.body().charStream());
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonNode event = Json.MAPPER.readTree(line);
        JsonNode object = event.path("object");
        String type = event.path("type").asText();
        if (type.equals("ERROR")) {
          return Optional.of(
              Reply.without(object.path("code").asInt(), object.path("message").asText()));
        }
        if (!type.equals("BOOKMARK")) {
          listener.changed(PodView.of(object, marks), type.equals("DELETED"));
        }
        version = object.path("metadata").path("resourceVersion").asText(version);
        failures = 0;
      }
      failures = 0;
      return Optional.empty();
    }
  }
}
