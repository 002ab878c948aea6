package dev.detent.api;

import dev.detent.schemas.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** kubectl's {@code -l}: {@code a=b,c!=d,e in (f,g),h notin (i),j,!k,l>1}. */
record LabelSelector(List<Requirement> requirements) {
  private static final String KEY = "([A-Za-z0-9][-A-Za-z0-9_./]*+)";
  private static final String VALUE = "[-A-Za-z0-9_.]*+";
  private static final Pattern PRESENCE = Pattern.compile("(!?)\\s*+" + KEY);
  private static final Pattern COMPARISON =
      Pattern.compile(KEY + "\\s*+(==|=|!=|<|>)\\s*+(" + VALUE + ")");
  private static final Pattern SET = Pattern.compile(KEY + "\\s++(in|notin)\\s*+\\(([^()]*+)\\)");
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,18}");

  enum Operator {
    EXISTS,
    ABSENT,
    IN,
    NOT_IN,
    LESS,
    GREATER
  }

  record Requirement(String key, Operator operator, List<String> values) {
    boolean matches(@Nullable String value) {
      if (value == null) {
        return operator == Operator.ABSENT || operator == Operator.NOT_IN;
      }
      return switch (operator) {
        case EXISTS -> true;
        case ABSENT -> false;
        case IN -> values.contains(value);
        case NOT_IN -> !values.contains(value);
        case LESS -> isLess(value, values.get(0));
        case GREATER -> isLess(values.get(0), value);
      };
    }
  }

  static LabelSelector parse(@Nullable String text) {
    return new LabelSelector(
        text == null || text.isBlank()
            ? List.of()
            // At each comma that is not inside parentheses.
            : Arrays.stream(text.split(",(?![^()]*+\\))", -1))
                .map(term -> requirement(term.strip()))
                .toList());
  }

  boolean matches(Map<String, String> labels) {
    return requirements.stream().allMatch(each -> each.matches(labels.get(each.key())));
  }

  private static Requirement requirement(String term) {
    Matcher presence = PRESENCE.matcher(term);
    if (presence.matches()) {
      Operator operator = presence.group(1).isEmpty() ? Operator.EXISTS : Operator.ABSENT;
      return new Requirement(presence.group(2), operator, List.of());
    }
    Matcher parts = term.endsWith(")") ? SET.matcher(term) : COMPARISON.matcher(term);
    if (parts.matches()) {
      List<String> values =
          Arrays.stream(parts.group(3).split(",", -1)).map(String::strip).toList();
      Operator operator =
          switch (parts.group(2)) {
            case "!=", "notin" -> Operator.NOT_IN;
            case "<" -> Operator.LESS;
            case ">" -> Operator.GREATER;
            default -> Operator.IN;
          };
      String form =
          operator == Operator.LESS || operator == Operator.GREATER ? NUMBER.pattern() : VALUE;
      if (values.stream().allMatch(value -> value.matches(form))) {
        return new Requirement(parts.group(1), operator, values);
      }
    }
    throw Failure.badInput(
        "labelSelector",
        Texts.quote(term) + " is none of a=b, a!=b, a in (b,c), a notin (b,c), a, !a, a>1 and a<1");
  }

  private static boolean isLess(String left, String right) {
    return NUMBER.matcher(left).matches()
        && NUMBER.matcher(right).matches()
        && Long.parseLong(left) < Long.parseLong(right);
  }
}
