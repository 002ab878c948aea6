package dev.detent.schemas.values;

import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.values.TemplateTexts.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks and substitutes the {@code ${context.name}} variables of a task template. */
public final class Variables {
  /** Errors refuse the manifest; warnings do not. */
  public record Findings(List<Problem> errors, List<Problem> warnings) {}

  private Variables() {}

  /**
   * Finds the variables that would get no value, and free text that a shell would run.
   *
   * @param fieldOfJobSpec where the spec stands in its manifest, such as {@code spec.job}
   */
  public static Findings check(JobSpec spec, List<Option> options, String fieldOfJobSpec) {
    return check(spec, options, fieldOfJobSpec, Set.of());
  }

  /**
   * The same for a Job that brings its own spec.
   *
   * @param substituted the names in its {@code substitutions}, which all have a value
   */
  public static Findings check(
      JobSpec spec, List<Option> options, String fieldOfJobSpec, Set<String> substituted) {
    if (spec.literal()) {
      return new Findings(List.of(), List.of());
    }
    String at = (fieldOfJobSpec.isEmpty() ? "" : fieldOfJobSpec + ".") + "taskTemplate.";
    Map<Place, String> texts = new LinkedHashMap<>();
    TemplateTexts.map(
        spec.taskTemplate(),
        (place, text) -> {
          texts.put(place, text);
          return text;
        });
    Findings names = new KnownVariables(options, spec.parallelism(), substituted).check(texts, at);
    List<Problem> warnings = new ArrayList<>(names.warnings());
    warnings.addAll(new ShellScripts(options).check(texts, at));
    return new Findings(names.errors(), List.copyOf(warnings));
  }

  /**
   * A copy of the template with its variables replaced. A value is never searched for variables,
   * neither here nor by the kubelet.
   *
   * @param values by full name, such as {@code job.name}; null leaves the text as it is
   */
  public static TaskTemplate substitute(
      TaskTemplate template, Function<String, @Nullable String> values) {
    return TemplateTexts.map(
        template,
        (place, text) -> {
          Substitution substitution = new Substitution(text, values);
          return place.expandedByKubelet() ? substitution.forKubelet() : substitution.plain();
        });
  }

  /** A copy of the task template without the variables that {@link #check} calls errors. */
  public static TaskTemplate withoutUnknown(
      JobSpec spec, List<Option> options, Set<String> substituted) {
    KnownVariables known = new KnownVariables(options, spec.parallelism(), substituted);
    return TemplateTexts.map(
        spec.taskTemplate(),
        (place, text) -> new Substitution(text, name -> known.lacks(name) ? "" : null).plain());
  }
}
