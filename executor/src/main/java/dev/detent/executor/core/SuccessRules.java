package dev.detent.executor.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.schemas.manifest.Parallelism;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Counts successes toward a Job's success rules. */
final class SuccessRules {
  private static final Pattern RANGE = Pattern.compile("(\\d+)(?:\\s*-\\s*(\\d+))?");

  private SuccessRules() {}

  /** Adds one index's success to each rule that names it, and says whether any is now met. */
  static boolean count(Draft job, List<Parallelism.SuccessRule> rules, int index) {
    List<Integer> hits = new ArrayList<>(job.score.ruleHits());
    boolean met = false;
    for (int i = 0; i < rules.size(); i++) {
      if (hits.size() == i) {
        hits.add(0);
      }
      BitSet named = indexes(rules.get(i).succeededIndexes(), job.header.indexes());
      if (named.get(index)) {
        hits.set(i, hits.get(i) + 1);
        met |=
            hits.get(i) >= requireNonNullElse(rules.get(i).succeededCount(), named.cardinality());
      }
    }
    Job.Score score = job.score;
    job.score =
        new Job.Score(score.succeeded(), score.failed(), score.failedTasks(), List.copyOf(hits));
    return met;
  }

  private static BitSet indexes(@Nullable String text, int size) {
    BitSet set = new BitSet(size);
    if (text == null) {
      set.set(0, size);
      return set;
    }
    for (var range = RANGE.matcher(text); range.find(); ) {
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      set.set(Math.min(first, size), Math.min(last, size - 1) + 1);
    }
    return set;
  }
}
