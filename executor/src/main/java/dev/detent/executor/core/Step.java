package dev.detent.executor.core;

import dev.detent.schemas.message.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one input makes of a Job.
 *
 * @param job null when nothing is left of it, or there never was such a Job
 * @param begun the start to keep, when this step began the Job
 * @param indexes those that changed
 * @param dropped the indexes to delete
 */
record Step(
    @Nullable Job job,
    Invocation.@Nullable Start begun,
    List<Index> indexes,
    List<Integer> dropped,
    List<Action> actions) {
  static Step only(@Nullable Job job, List<Action> actions) {
    return new Step(job, null, List.of(), List.of(), actions);
  }
}
