package dev.detent.schemas.convert;

import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.FailureRule;
import dev.detent.schemas.manifest.FailureRule.ExitCodes;
import dev.detent.schemas.manifest.FailureRule.Operator;
import dev.detent.schemas.manifest.FailureRule.PodCondition;
import dev.detent.schemas.manifest.TaskTemplate;
import java.util.List;
import java.util.stream.Stream;

/** A native {@code failureRules}, which is written like a Job's {@code podFailurePolicy.rules}. */
final class FailureRules {
  /** Kubernetes' own limit, on rules and on the conditions of one. */
  static final int MAX_RULES = 20;

  private FailureRules() {}

  static List<FailureRule> read(Field rules, TaskTemplate template) {
    return rules.atMost(MAX_RULES).list(rule -> rule(rule, template));
  }

  private static FailureRule rule(Field rule, TaskTemplate template) {
    rule.get("action").nonEmptyText();
    FailureRule.Action action = rule.get("action").constant(FailureRule.Action.COUNT);
    ExitCodes codes = rule.get("onExitCodes").ifPresent(field -> exitCodes(field, template));

    List<PodCondition> conditions =
        rule.get("onPodConditions")
            .atMost(MAX_RULES)
            .list(
                condition ->
                    new PodCondition(
                        condition.get("type").nonEmptyText(), status(condition.get("status"))));
    if ((codes == null) == conditions.isEmpty()) {
      rule.conflict("needs exactly one of onExitCodes and onPodConditions");
    }
    return new FailureRule(action, codes, conditions);
  }

  private static String status(Field status) {
    return status.oneOf("True", "False", "Unknown");
  }

  private static ExitCodes exitCodes(Field field, TaskTemplate template) {
    Field container = field.get("containerName");
    String name = container.ifPresent(Field::text);
    List<String> names = containerNames(template);
    if (name != null && !names.contains(name)) {
      container.refuse(
          "the task has no container " + Texts.quote(name) + Field.suggest(name, names));
    }
    field.get("operator").nonEmptyText();
    Operator operator = field.get("operator").constant(Operator.NOT_IN);
    Field values = field.get("values").required();
    List<Integer> codes = values.list(code -> code.integer(Integer.MIN_VALUE, Integer.MAX_VALUE));
    if (codes.isEmpty() || codes.size() > 255) {
      values.refuse("needs 1 to 255 exit codes");
    } else if (operator == Operator.IN && codes.contains(0)) {
      values.refuse("0 is no failure, so In cannot match it");
    }
    return new ExitCodes(name, operator, codes);
  }

  private static List<String> containerNames(TaskTemplate template) {
    if (!(template instanceof TaskTemplate.PodTemplate pod)) {
      return List.of();
    }
    return Stream.of("initContainers", "containers")
        .flatMap(list -> pod.spec().path(list).valueStream())
        .map(container -> container.path("name").asText())
        .toList();
  }
}
