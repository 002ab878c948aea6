package dev.detent.schemas.convert;

import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Option.BoolOption;
import dev.detent.schemas.manifest.Option.DateOption;
import dev.detent.schemas.manifest.Option.MultiOption;
import dev.detent.schemas.manifest.Option.SelectOption;
import dev.detent.schemas.manifest.Option.StringOption;
import dev.detent.schemas.values.Options;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Options, which a native manifest and Furiko write alike. */
final class OptionLists {
  private static final List<String> TYPES = List.of("String", "Bool", "Select", "Multi", "Date");

  /** Far more than a form that a person fills in can have. */
  private static final int MAX_OPTIONS = 200;

  private OptionLists() {}

  static List<Option> read(Field list, boolean scheduled) {
    List<Option> options = new ArrayList<>();
    Set<String> faulty = new HashSet<>();
    for (Field item : list.atMost(MAX_OPTIONS).items()) {
      int before = list.findings().faults();
      options.add(option(item.required()));
      if (list.findings().faults() > before) {
        faulty.add(item.key());
      }
    }
    for (Problem problem : Options.check(options, scheduled)) {
      String within = problem.field().substring(problem.field().indexOf('['));
      // What stands in for a refused field would only draw a second, misleading fault.
      if (!faulty.contains(within.substring(0, within.indexOf(']') + 1))) {
        list.findings().refuse(new Problem(list.path() + within, problem.cause()));
      }
    }
    return List.copyOf(options);
  }

  private static Option option(Field option) {
    String name = option.get("name").nonEmptyText();
    String label = option.get("label").ifPresent(Field::text);
    boolean required = option.get("required").flag();
    option.get("type").nonEmptyText();
    String type = option.get("type").oneOf(TYPES.toArray(String[]::new));
    for (String other : TYPES) {
      Field block = option.get(other.toLowerCase(Locale.ROOT));
      if (!other.equals(type) && block.present() && option.get("type").sound()) {
        block.refuse("belongs to a " + other + " option, and this is a " + type);
      }
    }
    Field settings = option.get(type.toLowerCase(Locale.ROOT));
    if (type.equals("Bool") && required) {
      option.get("required").refuse("a Bool option always has a value, so it cannot be required");
    }
    return switch (type) {
      case "Bool" ->
          new BoolOption(
              name,
              label,
              new BoolOption.Settings(
                  settings.get("default").flag(),
                  settings.get("format").constant(BoolOption.Format.TRUE_FALSE),
                  settings.get("trueVal").ifPresent(Field::text),
                  settings.get("falseVal").ifPresent(Field::text)));
      case "Select" ->
          new SelectOption(
              name,
              label,
              required,
              new SelectOption.Settings(
                  settings.get("values").list(Field::text),
                  settings.get("default").text(),
                  settings.get("allowCustom").flag()));
      case "Multi" ->
          new MultiOption(
              name,
              label,
              required,
              new MultiOption.Settings(
                  settings.get("values").list(Field::text),
                  settings.get("default").list(Field::text),
                  settings.get("allowCustom").flag(),
                  settings.get("delimiter").text()));
      case "Date" ->
          new DateOption(
              name,
              label,
              required,
              new DateOption.Settings(settings.get("format").ifPresent(Field::text)));
      default ->
          new StringOption(
              name,
              label,
              required,
              new StringOption.Settings(
                  settings.get("default").text(), settings.get("trimSpaces").flag()));
    };
  }
}
