package dev.detent.executor.core;

import dev.detent.executor.task.Observation;
import dev.detent.schemas.manifest.FailureRule;
import dev.detent.schemas.manifest.JobSpec;

/** Matches a failed task against a Job's failure rules. */
final class FailureRules {
  private FailureRules() {}

  static FailureRule.Action match(JobSpec spec, Observation.Ended ended) {
    return spec.failureRules().stream()
        .filter(rule -> matches(rule, ended))
        .map(FailureRule::action)
        .findFirst()
        .orElse(FailureRule.Action.COUNT);
  }

  private static boolean matches(FailureRule rule, Observation.Ended ended) {
    FailureRule.ExitCodes codes = rule.onExitCodes();
    if (codes != null) {
      return ended.exitCodes().stream().anyMatch(exit -> matches(codes, exit));
    }
    return rule.onPodConditions().stream()
        .anyMatch(wanted -> wanted.status().equals(ended.conditions().get(wanted.type())));
  }

  private static boolean matches(FailureRule.ExitCodes codes, Observation.ExitCode exit) {
    return exit.code() != 0
        && (codes.containerName() == null || codes.containerName().equals(exit.container()))
        && codes.values().contains(exit.code()) == (codes.operator() == FailureRule.Operator.IN);
  }
}
