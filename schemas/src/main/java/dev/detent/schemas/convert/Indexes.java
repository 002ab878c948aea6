package dev.detent.schemas.convert;

import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.manifest.Parallelism.CompletionStrategy;
import dev.detent.schemas.manifest.Parallelism.SuccessRule;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Job's {@code parallelism}. */
final class Indexes {
  private static final Pattern MATRIX_KEY = Pattern.compile("[\\w-]+");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

  private Indexes() {}

  static Parallelism read(Field field) {
    Parallelism indexes = furiko(field);
    int size = field.sound() ? indexes.size() : Parallelism.MAX_INDEXES;
    return new Parallelism(
        indexes.withCount(),
        indexes.withKeys(),
        indexes.withMatrix(),
        indexes.completionStrategy(),
        field.get("maxRunning").optionalInteger(1, Integer.MAX_VALUE),
        field.get("maxFailedIndexes").integer(0, Parallelism.MAX_INDEXES),
        field.get("completionIndex").flag(),
        successRules(field.get("successRules"), size));
  }

  /** The part that Furiko has too. */
  static Parallelism furiko(Field field) {
    Integer count = field.get("withCount").optionalInteger(1, Parallelism.MAX_INDEXES);
    List<String> keys = field.get("withKeys").list(Field::nonEmptyText);
    Map<String, List<String>> matrix = field.get("withMatrix").map(Indexes::axis);
    CompletionStrategy strategy =
        field.get("completionStrategy").constant(CompletionStrategy.ALL_SUCCESSFUL);
    double cells =
        matrix.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * Math.max(1, b));
    if (Stream.of(count != null, !keys.isEmpty(), !matrix.isEmpty()).filter(given -> given).count()
        != 1) {
      field.conflict("needs exactly one of withCount, withKeys and withMatrix");
    }
    if (Math.max(cells, keys.size()) > Parallelism.MAX_INDEXES) {
      field.refuse("makes more than the limit of " + Parallelism.MAX_INDEXES + " indexes");
    }
    return new Parallelism(count, keys, matrix, strategy, null, 0, false, List.of());
  }

  static List<SuccessRule> successRules(Field rules, int size) {
    return rules.atMost(FailureRules.MAX_RULES).list(rule -> successRule(rule, size));
  }

  private static List<String> axis(Field axis) {
    List<String> values = axis.list(Field::nonEmptyText);
    if (!MATRIX_KEY.matcher(axis.key()).matches()) {
      axis.refuse("a key of the matrix is letters, digits, '_' and '-'");
    } else if (values.isEmpty()) {
      axis.refuse("needs at least one value");
    }
    return values;
  }

  private static SuccessRule successRule(Field rule, int size) {
    Field indexes = rule.get("succeededIndexes");
    int candidates = indexes.present() ? count(indexes, size) : size;
    Integer count = rule.get("succeededCount").optionalInteger(1, candidates);
    if (!indexes.present() && count == null) {
      rule.conflict("needs succeededIndexes, succeededCount or both");
    }
    return new SuccessRule(indexes.ifPresent(Field::text), count);
  }

  private static int count(Field indexes, int size) {
    BitSet named = new BitSet();
    for (String part : indexes.text().split(",", size + 1)) {
      Matcher range = RANGE.matcher(part);
      int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int last = first >= 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
      if (first < 0 || last < first || last >= size) {
        indexes.refuse(
            Texts.quote(part)
                + " is not an index or a range within 0-"
                + (size - 1)
                + ", as in 1,3-5");
        return size;
      }
      named.set(first, last + 1);
    }
    return named.cardinality();
  }
}
