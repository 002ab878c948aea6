package dev.detent.e2e.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;

/** What the runs of one command add up to. */
final class Figures {
  private static final int EXAMPLES = 5;

  final List<Breach.Found> breaches = new ArrayList<>();
  final Map<String, Integer> faults = new ConcurrentSkipListMap<>();
  final Map<String, List<Duration>> takeovers = new TreeMap<>();
  long slots;
  long jobs;
  long pods;
  long lists;

  int faultCount() {
    return faults.values().stream().mapToInt(Integer::intValue).sum();
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%d faults, %,d slots, %,d Jobs, %,d Pods, %,d lists"
            .formatted(faultCount(), slots, jobs, pods, lists));
    faults.forEach((name, count) -> lines.add("%7d %s".formatted(count, name)));
    takeovers.forEach(
        (name, delays) ->
            lines.add(
                "Longest delay after %s: %s"
                    .formatted(
                        name,
                        delays.stream()
                            .map(delay -> "%.1f s".formatted(delay.toMillis() / 1e3))
                            .collect(Collectors.joining(", ")))));
    lines.add("Breaches:");
    for (Breach kind : Breach.values()) {
      List<Breach.Found> found = breaches.stream().filter(breach -> breach.kind() == kind).toList();
      lines.add("%7d %s".formatted(found.size(), kind.words));
      found.stream().limit(EXAMPLES).forEach(breach -> lines.add("          " + breach.detail()));
    }
    return String.join("\n", lines);
  }
}
