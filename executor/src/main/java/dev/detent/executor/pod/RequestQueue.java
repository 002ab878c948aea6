package dev.detent.executor.pod;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides whose request goes next. Kinds of work get fixed shares, and an unused share goes to the
 * most urgent. Within a kind, namespaces take turns; within a namespace, the first come goes first.
 */
final class RequestQueue<T> {
  /** In order of urgency. */
  enum Kind {
    CREATE(16),
    /** Stopping a Pod, and finding out how it stands or why it failed. */
    FOLLOW(8),
    /** A repeat of something that failed, so that a full quota uses only what others leave. */
    RETRY(8),
    CLEAN_UP(8);

    /** For each namespace, so that one with a stalled webhook or node leaves threads for others. */
    private final int maxInFlight;

    Kind(int maxInFlight) {
      this.maxInFlight = maxInFlight;
    }
  }

  record Lane(Kind kind, String namespace) {}

  record Turn<T>(T item, Lane lane) {}

  /** Of ten turns, seven go to creates and one to each of the others. */
  private static final List<Kind> SHARES =
      Stream.concat(
              Collections.nCopies(7, Kind.CREATE).stream(),
              Stream.of(Kind.FOLLOW, Kind.RETRY, Kind.CLEAN_UP))
          .toList();

  private final Map<Kind, Map<Lane, Set<T>>> waiting = new EnumMap<>(Kind.class);
  private final Map<T, Lane> places = new HashMap<>();
  private final Map<Lane, Integer> inFlight = new HashMap<>();
  private int turn;

  boolean isEmpty() {
    return places.isEmpty();
  }

  /** An item that is already in this lane keeps its place. */
  void put(T item, Lane lane) {
    if (!lane.equals(places.get(item))) {
      remove(item);
      places.put(item, lane);
      lanes(lane.kind()).computeIfAbsent(lane, key -> new LinkedHashSet<>()).add(item);
    }
  }

  void remove(T item) {
    Lane lane = places.remove(item);
    if (lane != null) {
      lanes(lane.kind())
          .computeIfPresent(
              lane, (key, items) -> items.remove(item) && items.isEmpty() ? null : items);
    }
  }

  /** Counts the turn as in flight until {@link #finished}. */
  Optional<Turn<T>> poll() {
    Optional<Turn<T>> next = poll(SHARES.get(turn));
    for (Kind kind : Kind.values()) {
      next = next.or(() -> poll(kind));
    }
    if (next.isPresent()) {
      turn = (turn + 1) % SHARES.size();
    }
    return next;
  }

  void finished(Lane lane) {
    inFlight.computeIfPresent(lane, (key, count) -> count == 1 ? null : count - 1);
  }

  private Optional<Turn<T>> poll(Kind kind) {
    Map<Lane, Set<T>> lanes = lanes(kind);
    Optional<Turn<T>> next =
        lanes.entrySet().stream()
            .filter(entry -> inFlight.getOrDefault(entry.getKey(), 0) < kind.maxInFlight)
            .findFirst()
            .map(entry -> new Turn<>(entry.getValue().iterator().next(), entry.getKey()));
    next.ifPresent(
        taken -> {
          remove(taken.item());
          inFlight.merge(taken.lane(), 1, Integer::sum);
          Set<T> rest = lanes.remove(taken.lane());
          if (rest != null) {
            lanes.put(taken.lane(), rest);
          }
        });
    return next;
  }

  private Map<Lane, Set<T>> lanes(Kind kind) {
    return waiting.computeIfAbsent(kind, key -> new LinkedHashMap<>());
  }
}
