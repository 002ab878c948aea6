package dev.detent.e2e.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** What the services hold: the live keys of their changelogs, and their heaps. */
final class Footprint {
  private static final List<String> STORES =
      List.of("scheduler-machines", "scheduler-manifests", "scheduler-records", "executor-jobs");

  private record Value(int bytes, boolean removedJob) {
    static Value of(byte[] value) {
      return new Value(value.length, new String(value, UTF_8).contains("\"removal\":\"Done\""));
    }
  }

  private final Map<String, Value> values = new ConcurrentHashMap<>();

  /** Both services must have started, since they create the changelogs. */
  Footprint(Tail tail) {
    for (String store : STORES) {
      tail.follow(
          "detent." + store + "-changelog",
          record ->
              values.compute(
                  store + "/" + record.partition() + " " + record.key(),
                  (key, before) -> record.value() == null ? null : Value.of(record.value())));
    }
  }

  List<String> keys() {
    return values.keySet().stream().sorted().toList();
  }

  boolean holdsOnlyRemovedJobs() {
    return values.values().stream().allMatch(Value::removedJob);
  }

  /** The stores and the heaps of one service's instances, in a few words. */
  String of(String service, List<Instance> instances) {
    var stored =
        values.entrySet().stream()
            .filter(entry -> entry.getKey().startsWith(service))
            .mapToLong(entry -> entry.getValue().bytes())
            .summaryStatistics();
    String heaps = instances.stream().map(Footprint::liveHeap).collect(Collectors.joining(" and "));
    return "%s: %,6d keys, %,6d KiB, heaps %s MiB"
        .formatted(service, stored.getCount(), stored.getSum() / 1024, heaps);
  }

  /** The heap in use just after a full collection; a dash while the instance is under a fault. */
  private static String liveHeap(Instance instance) {
    if (!instance.claim.tryLock()) {
      return "-";
    }
    try {
      if (instance.get("/healthz").status() == Instance.NO_ANSWER) {
        return "-";
      }
      String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
      new ProcessBuilder(jcmd, "" + instance.process().pid(), "GC.run")
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
      // A full collection leaves all that lives in the old generation.
      return instance
          .get("/metrics")
          .body()
          .lines()
          .filter(line -> line.startsWith("jvm_memory_used_bytes") && line.contains("Tenured"))
          .map(
              line ->
                  ""
                      + Math.round(
                          Double.parseDouble(line.substring(line.lastIndexOf(' '))) / (1 << 20)))
          .findAny()
          .orElse("-");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      instance.claim.unlock();
    }
  }
}
