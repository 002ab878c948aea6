package dev.detent.schemas.values;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.detent.schemas.Nearest;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.Option;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks a JobConfig's options, and turns a run's values into their final texts. */
public final class Options {
  private static final Pattern NAME = Pattern.compile("[a-zA-Z0-9_.-]+");

  private Options() {}

  /**
   * The faults of {@code spec.options}.
   *
   * @param scheduled the JobConfig has a schedule, whose Jobs get nothing but defaults
   */
  public static List<Problem> check(List<Option> options, boolean scheduled) {
    List<Problem> problems = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (int i = 0; i < options.size(); i++) {
      Option option = options.get(i);
      String at = "spec.options[" + i + "]";
      String name = Wording.quoted(option.name());
      if (!NAME.matcher(option.name()).matches()) {
        problems.add(
            new Problem(
                at + ".name", name + " must be one or more letters, digits, '_', '.' or '-'"));
      } else if (!names.add(option.name())) {
        problems.add(new Problem(at + ".name", name + " is the name of an earlier option"));
      }
      int before = problems.size();
      checkSettings(option, at, problems);
      if (scheduled && problems.size() == before) {
        checkDefault(option, at, problems);
      }
    }
    return problems;
  }

  /**
   * Every option's final text by name, in the options' order.
   *
   * @param optionTexts as typed on a command line; one wins over a value of the same name
   */
  public static Map<String, String> resolve(
      List<Option> options, Map<String, JsonNode> optionValues, Map<String, String> optionTexts)
      throws Refusal {
    List<Problem> problems = new ArrayList<>();
    Map<String, String> texts = new LinkedHashMap<>();
    Set<String> names = new LinkedHashSet<>();
    for (Option option : options) {
      names.add(option.name());
      String typed = optionTexts.get(option.name());
      JsonNode value =
          typed != null
              ? OptionValue.read(option, typed)
              : requireNonNullElse(optionValues.get(option.name()), NullNode.instance);
      try {
        texts.put(option.name(), OptionValue.text(option, value));
      } catch (Refusal refusal) {
        problems.addAll(refusal.problems());
      }
    }
    Stream.concat(optionValues.keySet().stream(), optionTexts.keySet().stream())
        .filter(name -> !names.contains(name))
        .distinct()
        .sorted()
        .forEach(name -> problems.add(unknown(name, names)));
    if (!problems.isEmpty()) {
      throw new Refusal(problems);
    }
    return Collections.unmodifiableMap(texts);
  }

  private static Problem unknown(String name, Set<String> names) {
    String hint =
        Nearest.of(name, names)
            .map(nearest -> "did you mean " + Wording.quoted(nearest) + "?")
            .orElseGet(
                () ->
                    names.isEmpty()
                        ? "this Job takes none"
                        : "the options are " + Wording.listed(names));
    return new Problem("optionValues." + Wording.cut(name), "there is no such option; " + hint);
  }

  private static void checkSettings(Option option, String at, List<Problem> problems) {
    if (option instanceof Option.SelectOption select) {
      Set<String> values = checkValues(select.select().values(), at + ".select.values", problems);
      if (!select.select().defaultValue().isEmpty()) {
        checkListed(select.select().defaultValue(), values, at + ".select.default", problems);
      }
    } else if (option instanceof Option.MultiOption multi) {
      Set<String> values = checkValues(multi.multi().values(), at + ".multi.values", problems);
      List<String> defaults = multi.multi().defaultValue();
      for (int i = 0; i < defaults.size(); i++) {
        checkListed(defaults.get(i), values, at + ".multi.default[" + i + "]", problems);
      }
    }
  }

  private static Set<String> checkValues(List<String> values, String at, List<Problem> problems) {
    if (values.isEmpty()) {
      problems.add(new Problem(at, "needs at least one value"));
    }
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i).isEmpty()) {
        problems.add(new Problem(at + "[" + i + "]", "must not be empty"));
      }
    }
    return new LinkedHashSet<>(values);
  }

  private static void checkListed(
      String value, Set<String> values, String at, List<Problem> problems) {
    if (!values.isEmpty() && !values.contains(value)) {
      problems.add(new Problem(at, OptionValue.notListed(value, values)));
    }
  }

  private static void checkDefault(Option option, String at, List<Problem> problems) {
    if (OptionValue.required(option) && OptionValue.lacksDefault(option)) {
      String remedy =
          option instanceof Option.DateOption ? "a Date cannot have one, so" : "give it one, or";
      problems.add(
          new Problem(
              at + ".required",
              "option %s is required and has no default, so no scheduled Job could start; %s make it optional"
                  .formatted(Wording.quoted(option.name()), remedy)));
    }
  }
}
