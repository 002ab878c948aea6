package dev.detent.testkit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.TreeMap;

/** Lists in pages, all cut from the snapshot that the first page took. */
final class PodLists {
  private static final int OPEN_LISTS = 1_000;

  private final PodStore store;
  private final TreeMap<Long, PodStore.Snapshot> remainders = new TreeMap<>();
  private long lastToken;

  PodLists(PodStore store) {
    this.store = store;
  }

  synchronized ObjectNode list(ApiRequest request) {
    PodStore.Snapshot snapshot = snapshot(request);
    List<ObjectNode> pods = snapshot.pods();
    long limit = request.param("resourceVersion").equals("0") ? 0 : request.number("limit", 0);
    int count = limit == 0 ? pods.size() : (int) Math.min(limit, pods.size());

    ObjectNode page = Json.object().put("kind", "PodList").put("apiVersion", "v1");
    ObjectNode metadata = page.putObject("metadata");
    metadata.put("resourceVersion", Long.toString(snapshot.version()));
    ArrayNode items = page.putArray("items");
    for (ObjectNode pod : pods.subList(0, count)) {
      items.addObject().<ObjectNode>setAll(pod).remove(List.of("kind", "apiVersion"));
    }
    if (count < pods.size()) {
      var remainder = new PodStore.Snapshot(snapshot.version(), pods.subList(count, pods.size()));
      remainders.put(++lastToken, remainder);
      remainders.headMap(lastToken - OPEN_LISTS).clear();
      metadata.put("continue", Long.toString(lastToken));
    }
    return page;
  }

  private PodStore.Snapshot snapshot(ApiRequest request) {
    if (request.number("resourceVersion", 0) > store.version()) {
      throw new ApiError(504, "Timeout", "Timeout: Too large resource version");
    }
    if (request.param("continue").isEmpty()) {
      return store.snapshot(Selectors.of(request));
    }
    PodStore.Snapshot remainder = remainders.get(request.number("continue", 0));
    if (remainder == null || !store.remembers(remainder.version())) {
      throw new ApiError(410, "Expired", "The provided continue parameter is too old");
    }
    return remainder;
  }
}
