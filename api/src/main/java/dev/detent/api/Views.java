package dev.detent.api;

import dev.detent.scheduler.PartitionView;
import dev.detent.scheduler.Scheduler;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Some of the partitions that are firing on this instance, read as one. */
record Views(Scheduler scheduler, Map<Integer, PartitionView> byPartition) {
  static Views firing(Scheduler scheduler) {
    Map<Integer, PartitionView> views = new HashMap<>();
    for (int partition = 0; partition < scheduler.partitions(); partition++) {
      int number = partition;
      scheduler.local(number).ifPresent(view -> views.put(number, view));
    }
    return new Views(scheduler, views);
  }

  Views only(Collection<Integer> partitions) {
    Map<Integer, PartitionView> views = new HashMap<>(byPartition);
    views.keySet().retainAll(partitions);
    return new Views(scheduler, views);
  }

  boolean stillFiring() {
    return firing(scheduler).byPartition.entrySet().containsAll(byPartition.entrySet());
  }

  Collection<PartitionView> all() {
    return byPartition.values();
  }

  /** Empty when the key belongs to none of these. */
  Optional<PartitionView> of(String key) {
    return Optional.ofNullable(byPartition.get(scheduler.partitionOf(key)));
  }

  /** The keys of all of these, merged lazily. */
  Iterator<String> keys(@Nullable String namespace, String from) {
    record Head(String key, Iterator<String> rest) {}
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::key));
    Consumer<Iterator<String>> advance =
        keys -> {
          if (keys.hasNext()) {
            heads.add(new Head(keys.next(), keys));
          }
        };
    all().forEach(view -> advance.accept(view.keys(namespace, from)));
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !heads.isEmpty();
      }

      @Override
      public String next() {
        Head head = heads.remove();
        advance.accept(head.rest());
        return head.key();
      }
    };
  }
}
