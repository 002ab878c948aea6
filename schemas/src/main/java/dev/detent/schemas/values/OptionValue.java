package dev.detent.schemas.values;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.Option.BoolOption;
import dev.detent.schemas.manifest.Option.DateOption;
import dev.detent.schemas.manifest.Option.MultiOption;
import dev.detent.schemas.manifest.Option.SelectOption;
import dev.detent.schemas.manifest.Option.StringOption;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Evaluates one option. Types are never coerced: {@code 1.10} in YAML is not the text "1.10". */
final class OptionValue {
  /** Java's ISO parser alone would also take a time without seconds, or a signed year. */
  private static final Pattern RFC_3339 =
      Pattern.compile(
          "\\d{4}-\\d\\d-\\d\\d[Tt]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?([Zz]|[+-]\\d\\d:\\d\\d)");

  private static final DateTimeFormatter WHOLE_SECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssXXX", Locale.ROOT);

  private OptionValue() {}

  /** The value that a command line's text stands for. */
  static JsonNode read(Option option, String typed) {
    if (option instanceof BoolOption
        && (typed.equalsIgnoreCase("true") || typed.equalsIgnoreCase("false"))) {
      return BooleanNode.valueOf(Boolean.parseBoolean(typed));
    }
    if (option instanceof MultiOption) {
      ArrayNode items = JsonNodeFactory.instance.arrayNode();
      if (!typed.isEmpty()) {
        Arrays.stream(typed.split(",", -1)).forEach(items::add);
      }
      return items;
    }
    return TextNode.valueOf(typed);
  }

  /** The final text of a value; a null node takes the default. */
  static String text(Option option, JsonNode value) throws Refusal {
    String text = evaluate(option, value);
    if (text.isEmpty() && required(option)) {
      throw refusal(option, value.isNull() ? "is required" : "is required, and must not be empty");
    }
    if (text.indexOf('\0') >= 0) {
      throw refusal(option, "holds a NUL character, which no command or environment can carry");
    }
    return text;
  }

  static boolean required(Option option) {
    return (option instanceof StringOption string && string.required())
        || (option instanceof SelectOption select && select.required())
        || (option instanceof MultiOption multi && multi.required())
        || (option instanceof DateOption date && date.required());
  }

  static boolean lacksDefault(Option option) {
    return option instanceof DateOption
        || (option instanceof StringOption string
            && trimmed(string, string.string().defaultValue()).isEmpty())
        || (option instanceof SelectOption select && select.select().defaultValue().isEmpty())
        || (option instanceof MultiOption multi && multi.multi().defaultValue().isEmpty());
  }

  /** Whether whoever asks for a run can make it any text at all. */
  static boolean freeText(Option option) {
    return option instanceof StringOption
        || (option instanceof SelectOption select && select.select().allowCustom())
        || (option instanceof MultiOption multi && multi.multi().allowCustom());
  }

  static String notListed(String value, Collection<String> values) {
    return Wording.quoted(value) + " is not one of " + Wording.listed(values);
  }

  private static String evaluate(Option option, JsonNode value) throws Refusal {
    if (option instanceof BoolOption bool) {
      return bool(bool, value);
    }
    if (option instanceof StringOption string) {
      return trimmed(string, string(option, value, string.string().defaultValue()));
    }
    if (option instanceof SelectOption select) {
      String text = string(option, value, select.select().defaultValue());
      if (!text.isEmpty() && !freeText(option) && !select.select().values().contains(text)) {
        throw refusal(option, notListed(text, select.select().values()));
      }
      return text;
    }
    return option instanceof MultiOption multi
        ? multi(multi, value)
        : date((DateOption) option, value);
  }

  private static String bool(BoolOption option, JsonNode value) throws Refusal {
    if (!value.isNull() && !value.isBoolean()) {
      throw wrongType(option, "true or false", value);
    }
    BoolOption.Settings settings = option.bool();
    boolean on = value.isNull() ? settings.defaultValue() : value.booleanValue();
    return switch (settings.format()) {
      case TRUE_FALSE -> String.valueOf(on);
      case ONE_ZERO -> on ? "1" : "0";
      case YES_NO -> on ? "yes" : "no";
      case CUSTOM -> requireNonNullElse(on ? settings.trueVal() : settings.falseVal(), "");
    };
  }

  private static String multi(MultiOption option, JsonNode value) throws Refusal {
    if (!value.isNull() && !value.isArray()) {
      throw wrongType(option, "a list of strings", value);
    }
    MultiOption.Settings settings = option.multi();
    Set<String> values = new LinkedHashSet<>(settings.values());
    List<String> items = new ArrayList<>();
    for (JsonNode item : value) {
      if (!item.isTextual() || item.textValue().isEmpty()) {
        throw refusal(
            option,
            "each item must be a string that is not empty; found " + Wording.cut(item.toString()));
      }
      if (!settings.allowCustom() && !values.contains(item.textValue())) {
        throw refusal(option, notListed(item.textValue(), values));
      }
      items.add(item.textValue());
    }
    return String.join(settings.delimiter(), items.isEmpty() ? settings.defaultValue() : items);
  }

  private static String date(DateOption option, JsonNode value) throws Refusal {
    String text = string(option, value, "");
    if (text.isEmpty()) {
      return text;
    }
    String expected = "an RFC 3339 time such as 2027-01-31T09:00:00Z";
    if (!RFC_3339.matcher(text).matches()) {
      throw wrongType(option, expected, value);
    }
    try {
      OffsetDateTime time = OffsetDateTime.parse(text);
      String format = option.date().format();
      return format == null || format.isEmpty()
          ? WHOLE_SECONDS.format(time)
          : MomentFormat.print(format, time);
    } catch (DateTimeParseException e) {
      throw wrongType(option, expected, value);
    }
  }

  private static String string(Option option, JsonNode value, String fallback) throws Refusal {
    if (!value.isNull() && !value.isTextual()) {
      throw wrongType(option, "a string, in quotes", value);
    }
    return value.isNull() ? fallback : value.textValue();
  }

  private static String trimmed(StringOption option, String text) {
    return option.string().trimSpaces() ? text.strip() : text;
  }

  private static Refusal wrongType(Option option, String expected, JsonNode value) {
    return refusal(option, "must be " + expected + "; found " + Wording.cut(value.toString()));
  }

  private static Refusal refusal(Option option, String cause) {
    return new Refusal("optionValues." + option.name(), cause);
  }
}
