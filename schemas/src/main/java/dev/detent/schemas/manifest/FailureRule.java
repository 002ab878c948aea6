package dev.detent.schemas.manifest;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a certain kind of failure means. It has one of the two matchers. */
public record FailureRule(
    Action action, @Nullable ExitCodes onExitCodes, List<PodCondition> onPodConditions) {
  public enum Action {
    FAIL_JOB,
    FAIL_INDEX,
    IGNORE,
    COUNT
  }

  /** Matches when a container, or the process, ended with such a code other than 0. */
  public record ExitCodes(
      @Nullable String containerName, Operator operator, List<Integer> values) {}

  public enum Operator {
    IN,
    NOT_IN
  }

  public record PodCondition(String type, String status) {}
}
