package dev.detent.schemas.manifest;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A Job's indexes, from exactly one of the three {@code with} fields.
 *
 * @param maxRunning how many tasks run at once; all of them when absent
 * @param maxFailedIndexes under {@code AllSuccessful}, the other indexes carry on until more than
 *     this many have failed. The Job still fails in the end
 * @param completionIndex tasks get the variable, annotation, label and hostname that the Pods of an
 *     Indexed Kubernetes Job get
 * @param successRules any one that is met ends the Job as a success
 */
public record Parallelism(
    @Nullable Integer withCount,
    List<String> withKeys,
    Map<String, List<String>> withMatrix,
    CompletionStrategy completionStrategy,
    @Nullable Integer maxRunning,
    int maxFailedIndexes,
    boolean completionIndex,
    List<SuccessRule> successRules) {
  public static final int MAX_INDEXES = 10_000;

  public enum CompletionStrategy {
    ALL_SUCCESSFUL,
    /** The first success decides, and the other tasks are stopped. */
    ANY_SUCCESSFUL,
    /** After the first success nothing more is created, and running tasks are left to end. */
    WORK_QUEUE
  }

  /**
   * Met when {@code succeededCount} of {@code succeededIndexes} have succeeded.
   *
   * @param succeededIndexes written like {@code 1,3-5}; any index when absent
   * @param succeededCount all of those indexes when absent
   */
  public record SuccessRule(@Nullable String succeededIndexes, @Nullable Integer succeededCount) {}

  /** The number of indexes. */
  public int size() {
    if (withCount != null) {
      return withCount;
    }
    if (!withKeys.isEmpty()) {
      return withKeys.size();
    }
    return withMatrix.values().stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
  }
}
