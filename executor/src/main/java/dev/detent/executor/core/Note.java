package dev.detent.executor.core;

import dev.detent.executor.task.Observation;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why something happened: one word, and a sentence. Both are cut, so that state stays small. */
record Note(@Nullable String reason, @Nullable String message) {
  static final Note NONE = new Note(null, null);

  private static final int MAX_REASON = 128;

  /** Room for a runtime's message inside a sentence of ours. */
  private static final int MAX_MESSAGE = Observation.MAX_MESSAGE + 512;

  Note {
    reason = cut(reason, MAX_REASON);
    message = cut(message, MAX_MESSAGE);
  }

  /** Adds what is known here to the end of a sentence. */
  String after(String sentence) {
    return Stream.of(sentence, reason, message)
        .filter(Objects::nonNull)
        .collect(Collectors.joining(": "));
  }

  private static @Nullable String cut(@Nullable String text, int length) {
    if (text == null || text.isEmpty()) {
      return null;
    }
    if (text.length() <= length) {
      return text;
    }
    return text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length);
  }
}
