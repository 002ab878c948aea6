package dev.detent.api;

import dev.detent.api.model.Condition;
import dev.detent.api.model.Overview;
import dev.detent.scheduler.PartitionView;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Which JobConfigs of a partition are in which condition. Finding out reads the store for each that
 * is busy or failing, so the finding is kept for a time in proportion to what it cost.
 */
final class Surveys {
  /** For a first survey of the largest installation. */
  static final Duration PATIENCE = Duration.ofSeconds(60);

  // However many pages are open, a partition's surveys take a hundredth of one core.
  private static final int KEEP_FOR_COSTS = 100;

  // Older news than this is no use to an operator, whatever it saves.
  private static final long KEEP_AT_MOST_NANOS = Duration.ofMinutes(1).toNanos();

  // Up to here a survey is always made afresh, so that the counts agree with the rows beside them.
  private static final int FEW = 100;

  private static final class Survey {
    private Map<Condition, Set<String>> keys = Map.of();
    private long staleAt = System.nanoTime();

    synchronized Map<Condition, Set<String>> current(PartitionView view) {
      long began = System.nanoTime();
      if (began - staleAt >= 0) {
        keys = survey(view);
        long ended = System.nanoTime();
        long keep = Math.min((ended - began) * KEEP_FOR_COSTS, KEEP_AT_MOST_NANOS);
        staleAt = ended + (view.jobConfigCount() > FEW ? keep : 0);
      }
      return keys;
    }
  }

  // Weak, so that a survey goes when its partition does.
  private final Map<PartitionView, Survey> surveys =
      Collections.synchronizedMap(new WeakHashMap<>());

  Overview counts(PartitionView view) {
    Map<Condition, Set<String>> keys = current(view);
    ToIntFunction<Condition> count = condition -> keys.getOrDefault(condition, Set.of()).size();
    return new Overview(
        view.jobConfigCount(),
        count.applyAsInt(Condition.FAILING),
        count.applyAsInt(Condition.LATE),
        count.applyAsInt(Condition.RUNNING),
        count.applyAsInt(Condition.PAUSED));
  }

  /** The keys in a condition, in order. */
  Stream<String> keys(Views views, Condition condition) {
    return views.all().stream()
        .flatMap(view -> current(view).getOrDefault(condition, Set.of()).stream())
        .sorted();
  }

  private Map<Condition, Set<String>> current(PartitionView view) {
    return surveys.computeIfAbsent(view, first -> new Survey()).current(view);
  }

  private static Map<Condition, Set<String>> survey(PartitionView view) {
    Map<Condition, Set<String>> found = new EnumMap<>(Condition.class);
    for (Iterator<String> keys = view.notableKeys(Instant.now()).iterator(); keys.hasNext(); ) {
      String key = keys.next();
      view.summary(key).stream()
          .flatMap(config -> Conditions.of(view, key, config).stream())
          .forEach(condition -> found.computeIfAbsent(condition, c -> new HashSet<>()).add(key));
    }
    return found;
  }
}
