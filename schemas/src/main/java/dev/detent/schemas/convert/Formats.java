package dev.detent.schemas.convert;

import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Names, labels and times, by Kubernetes' rules. */
final class Formats {
  private static final Pattern LABEL_PART =
      Pattern.compile("[A-Za-z0-9](?:[-\\w.]{0,61}[A-Za-z0-9])?");
  private static final Pattern KEY_PREFIX =
      Pattern.compile("[a-z0-9](?:[-a-z0-9.]{0,251}[a-z0-9])?");
  private static final String LABEL_RULE =
      "up to 63 letters, digits, '-', '_' and '.', with a letter or digit at each end";
  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

  private Formats() {}

  static String name(Field field, int maxLength) {
    String name = field.nonEmptyText();
    if (name.length() > maxLength) {
      field.refuse(name.length() + " characters are more than the limit of " + maxLength);
    } else if (!Key.isName(name)) {
      field.refuse(
          Texts.quote(name)
              + " must be lower-case letters, digits, '-' and '.', with a letter or digit at each end");
    }
    return name;
  }

  static String jobName(Field field) {
    return name(field, Key.MAX_NAME);
  }

  /** A name without dots, as a namespace or a container has. */
  static String plainName(Field field) {
    String name = field.nonEmptyText();
    if (!Key.isNamespace(name)) {
      field.refuse(notPlainName(name));
    }
    return name;
  }

  static String notPlainName(String name) {
    return Texts.quote(name)
        + " must be up to 63 lower-case letters, digits and '-', with a letter or digit at each end";
  }

  static Map<String, String> labels(Field labels) {
    return labels.map(
        label -> {
          checkKey(label, label.key());
          String value = label.text();
          if (!value.isEmpty() && !LABEL_PART.matcher(value).matches()) {
            label.refuse(Texts.quote(value) + " is not a label's value, which is " + LABEL_RULE);
          }
          return value;
        });
  }

  static Map<String, String> annotations(Field annotations) {
    return annotations.map(
        annotation -> {
          checkKey(annotation, annotation.key().toLowerCase(Locale.ROOT));
          return annotation.text();
        });
  }

  static Instant time(Field field) {
    String text = field.text();
    try {
      Instant time = OffsetDateTime.parse(text).toInstant();
      if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
        field.refuse(Texts.quote(text) + " is outside the years 1 to 9999");
      }
      return time;
    } catch (DateTimeParseException e) {
      field.refuse(Texts.quote(text) + " is not a time with a zone, such as 2027-01-01T00:00:00Z");
      return Instant.EPOCH;
    }
  }

  private static void checkKey(Field entry, String key) {
    int slash = key.indexOf('/');
    if (!LABEL_PART.matcher(key.substring(slash + 1)).matches()
        || (slash >= 0 && !KEY_PREFIX.matcher(key.substring(0, slash)).matches())) {
      entry.refuse("a key is an optional domain and '/', then " + LABEL_RULE);
    }
  }
}
