package dev.detent.schemas.values;

import java.util.Collection;
import java.util.stream.Collectors;

/** Pieces of messages, kept short whatever the input. */
final class Wording {
  private static final int MAX_QUOTED = 60;
  private static final int MAX_LISTED = 12;

  private Wording() {}

  static String cut(String text) {
    return text.length() <= MAX_QUOTED ? text : text.substring(0, MAX_QUOTED) + "...";
  }

  static String quoted(String text) {
    return '"' + cut(text).replaceAll("\\p{Cntrl}", " ") + '"';
  }

  static String listed(Collection<String> texts) {
    return texts.stream().limit(MAX_LISTED).map(Wording::cut).collect(Collectors.joining(", "))
        + (texts.size() > MAX_LISTED ? " and " + (texts.size() - MAX_LISTED) + " more" : "");
  }
}
