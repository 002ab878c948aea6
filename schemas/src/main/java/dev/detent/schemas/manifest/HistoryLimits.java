package dev.detent.schemas.manifest;

import org.jspecify.annotations.Nullable;

/**
 * How many finished Jobs keep their Pods. A killed Job counts as failed.
 *
 * @param ttlSeconds how long after its end a Job is kept at most
 */
public record HistoryLimits(int successful, int failed, @Nullable Long ttlSeconds) {
  public static final HistoryLimits DEFAULT = new HistoryLimits(3, 1, null);
}
