package dev.detent.schemas.convert;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Guesses what was meant by a key that has no meaning where it stands. */
final class UnknownFields {
  private UnknownFields() {}

  /** A misspelling, a field at the wrong depth, or else the fields that there are. */
  static String hint(String key, Field map) {
    if (key.indexOf('\u00A0') >= 0) {
      return "; it holds a no-break space, as text copied from a web page may";
    }
    Set<String> known = map.asked().keySet();
    String spelling = Field.suggest(key, known);
    if (!spelling.isEmpty()) {
      return spelling;
    }
    Field root = map;
    for (Field around = map; around != null; around = around.parent()) {
      root = around;
    }
    List<Field> homes = places(root, key).limit(2).toList();
    return homes.size() == 1
        ? "; did you mean " + homes.get(0).path() + "?"
        : "; the fields here are " + String.join(", ", known);
  }

  private static Stream<Field> places(Field around, String key) {
    return around.asked().values().stream()
        .flatMap(
            field ->
                field.key().equals(key) && !field.present()
                    ? Stream.of(field)
                    : places(field, key));
  }
}
