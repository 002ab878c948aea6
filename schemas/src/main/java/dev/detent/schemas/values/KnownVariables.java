package dev.detent.schemas.values;

import dev.detent.schemas.Nearest;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.values.TemplateTexts.Place;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The variables that have a value in the tasks of one Job spec. */
final class KnownVariables {
  private static final List<String> CONTEXTS = List.of("jobconfig", "job", "task", "option");
  private static final String INDEX_KEY = "task.index_key";
  private static final String INDEX_MATRIX = "task.index_matrix.";
  private static final List<String> ALWAYS =
      List.of(
          "jobconfig.name",
          "jobconfig.namespace",
          "jobconfig.uid",
          "jobconfig.cron_schedule",
          "jobconfig.cron_timezone",
          "job.name",
          "job.namespace",
          "job.uid",
          "job.type",
          "job.max_attempts",
          "job.scheduled_time",
          "task.name",
          "task.namespace",
          "task.retry_index",
          "task.index_num");

  /** More would not be read, and the answer must fit one record. */
  static final int MAX_FINDINGS = 50;

  private final Set<String> names = new LinkedHashSet<>(ALWAYS);

  KnownVariables(List<Option> options, @Nullable Parallelism parallelism, Set<String> substituted) {
    if (parallelism != null) {
      if (!parallelism.withKeys().isEmpty()) {
        names.add(INDEX_KEY);
      }
      parallelism.withMatrix().keySet().forEach(key -> names.add(INDEX_MATRIX + key));
    }
    options.forEach(option -> names.add("option." + option.name()));
    names.addAll(substituted);
  }

  /** Whether the name is in one of our contexts, and yet has no value. */
  boolean lacks(String name) {
    int dot = name.indexOf('.');
    return dot > 0 && CONTEXTS.contains(name.substring(0, dot)) && !names.contains(name);
  }

  Variables.Findings check(Map<Place, String> texts, String at) {
    List<Problem> errors = new ArrayList<>();
    List<Problem> warnings = new ArrayList<>();
    texts.forEach(
        (place, text) -> {
          for (String name : Substitution.names(text)) {
            int dot = name.indexOf('.');
            if (dot < 0 || names.contains(name)) {
              continue;
            }
            String context = name.substring(0, dot);
            String shown = "${" + Wording.cut(name) + "}";
            if (CONTEXTS.contains(context)) {
              if (errors.size() < MAX_FINDINGS) {
                errors.add(new Problem(at + place.path(), shown + whyNot(name, context)));
              }
            } else if (warnings.size() < MAX_FINDINGS) {
              // Another context may be a script's own syntax, so a near miss only warns.
              Nearest.of(context, CONTEXTS)
                  .map(nearest -> nearest + name.substring(dot))
                  .filter(names::contains)
                  .map(meant -> shown + " is left as it is; did you mean ${" + meant + "}?")
                  .ifPresent(cause -> warnings.add(new Problem(at + place.path(), cause)));
            }
          }
        });
    return new Variables.Findings(List.copyOf(errors), List.copyOf(warnings));
  }

  private String whyNot(String name, String context) {
    if (name.equals(INDEX_KEY)) {
      return " has a value only with parallelism.withKeys";
    }
    boolean matrix = name.startsWith(INDEX_MATRIX);
    String prefix = matrix ? INDEX_MATRIX : context + ".";
    List<String> siblings =
        names.stream()
            .filter(known -> known.startsWith(prefix))
            .map(known -> known.substring(prefix.length()))
            .toList();
    if (siblings.isEmpty()) {
      return matrix
          ? " has a value only with parallelism.withMatrix"
          : " is not a variable: spec.options is empty";
    }
    return " is not a variable; "
        + Nearest.of(name.substring(prefix.length()), siblings)
            .map(nearest -> "did you mean ${" + prefix + nearest + "}?")
            .orElseGet(() -> "after \"" + prefix + "\" come " + Wording.listed(siblings));
  }
}
