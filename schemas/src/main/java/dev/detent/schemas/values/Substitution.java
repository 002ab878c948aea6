package dev.detent.schemas.values;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces the variables of one text, in one pass. */
final class Substitution {
  /** Matches the innermost braces, so that {@code ${A:-${option.a}}} has its default filled in. */
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^${}]++)\\}");

  private final StringBuilder text = new StringBuilder();
  private final BitSet inserted = new BitSet();
  private final BitSet valueStarts = new BitSet();

  Substitution(String template, Function<String, @Nullable String> values) {
    Matcher matcher = VARIABLE.matcher(template);
    int done = 0;
    while (matcher.find()) {
      String value = values.apply(matcher.group(1));
      if (value != null) {
        text.append(template, done, matcher.start());
        valueStarts.set(text.length());
        inserted.set(text.length(), text.length() + value.length());
        text.append(value);
        done = matcher.end();
      }
    }
    text.append(template, done, template.length());
  }

  /** The distinct names that a text has in braces, ours or not. */
  static List<String> names(String template) {
    return VARIABLE.matcher(template).results().map(match -> match.group(1)).distinct().toList();
  }

  String plain() {
    return text.toString();
  }

  /**
   * The text to give the kubelet, so that the values come out of its expansion as they are. This
   * follows its scan: {@code $$} is a dollar, and {@code $(} up to the next {@code )} is a
   * reference, which it leaves untouched when it is unknown, as a shell's {@code $(basename a$b)}
   * is.
   */
  String forKubelet() {
    StringBuilder out = new StringBuilder();
    int lastCloser = text.lastIndexOf(")");
    int at = 0;
    while (at < text.length()) {
      int end = at + 1;
      if (text.charAt(at) == '$') {
        if (inserted.get(at) || valueStarts.get(end)) {
          // The template's own dollar, just before a value, must not pair with what follows either.
          out.append('$');
        } else if (end < text.length() && text.charAt(end) == '$') {
          end++;
        } else if (end < lastCloser && text.charAt(end) == '(') {
          end = text.indexOf(")", end) + 1;
        }
      }
      out.append(text, at, end);
      at = end;
    }
    return out.toString();
  }
}
