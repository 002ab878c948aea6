package dev.detent.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A peer and its settings, written as {@code quartz} or {@code quartz:threads=50:index=0}. */
record PeerSettings(String peer, Map<String, Integer> values) {
  /** The settings worth trying for each peer. The first is its default. */
  private static final Map<String, List<String>> CANDIDATES =
      Map.of("db-scheduler", DbSchedulerPeer.CANDIDATES, "quartz", QuartzPeer.CANDIDATES);

  static PeerSettings parse(String text) {
    String[] parts = text.split(":", 2);
    List<String> candidates = CANDIDATES.get(parts[0]);
    if (candidates == null) {
      throw new IllegalArgumentException(
          "\"%s\" is not detent, db-scheduler or quartz.".formatted(parts[0]));
    }
    Map<String, Integer> values = read(candidates.get(0));
    Map<String, Integer> given = parts.length == 1 ? Map.of() : read(parts[1]);
    if (!values.keySet().containsAll(given.keySet())) {
      throw new IllegalArgumentException(
          "the settings of %s are %s.".formatted(parts[0], String.join(", ", values.keySet())));
    }
    values.putAll(given);
    return new PeerSettings(parts[0], values);
  }

  private static Map<String, Integer> read(String settings) {
    Map<String, Integer> values = new LinkedHashMap<>();
    for (String setting : settings.split(":", -1)) {
      if (!setting.matches("\\w+=\\d{1,4}")) {
        throw new IllegalArgumentException("\"%s\" is not like threads=50.".formatted(setting));
      }
      String[] sides = setting.split("=", 2);
      values.put(sides[0], Integer.valueOf(sides[1]));
    }
    return values;
  }

  List<String> candidates() {
    return requireNonNull(CANDIDATES.get(peer)).stream()
        .map(settings -> peer + ":" + settings)
        .toList();
  }

  int get(String name) {
    return requireNonNull(values.get(name), name);
  }

  Peer create(Database database) {
    return peer.equals("quartz")
        ? new QuartzPeer(this, database)
        : new DbSchedulerPeer(this, database);
  }

  String describe() {
    return values.entrySet().stream().map(Object::toString).collect(Collectors.joining(":"));
  }
}
