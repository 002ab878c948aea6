package dev.detent.executor.host;

import dev.detent.executor.task.TaskId;
import dev.detent.kafka.Topics;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** The partitions that this instance works on. Runtimes ask it from their own threads. */
final class Ownership {
  private final int partitions;
  private final LongSupplier nanoTime;
  private final Map<Integer, Lease> leases = new ConcurrentHashMap<>();

  Ownership(int partitions, LongSupplier nanoTime) {
    this.partitions = partitions;
    this.nanoTime = nanoTime;
  }

  int partitions() {
    return partitions;
  }

  int partitionOf(String key) {
    return Topics.partitionOf(key, partitions);
  }

  long nanoTime() {
    return nanoTime.getAsLong();
  }

  /** The lease starts out expired. */
  Lease take(int partition) {
    Lease lease = new Lease(nanoTime);
    leases.put(partition, lease);
    return lease;
  }

  void give(int partition, Lease lease) {
    leases.remove(partition, lease);
  }

  boolean mayCreate(TaskId task) {
    Lease lease = leases.get(partitionOf(task.key()));
    return lease != null && lease.holds();
  }

  /** A key of no Job, for records that must land in the given partition. */
  String keyFor(int partition) {
    return Stream.iterate(0, n -> n + 1)
        .map(n -> "hello-" + n)
        .filter(key -> partitionOf(key) == partition)
        .findFirst()
        .orElseThrow();
  }
}
