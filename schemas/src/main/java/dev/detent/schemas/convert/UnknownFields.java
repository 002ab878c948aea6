package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Refuses the keys that have no meaning where they stand, and guesses what was meant. */
final class UnknownFields {
  private UnknownFields() {}

  static void refuse(Field map) {
    Set<String> known = map.asked().keySet();
    for (Map.Entry<String, JsonNode> entry : map.node().properties()) {
      String key = entry.getKey();
      if (!known.contains(key) && !map.findings().full()) {
        map.stray(key).refuse("unknown field" + hint(key, known, map));
      }
    }
  }

  /** A misspelling, a field at the wrong depth, or else the fields that there are. */
  private static String hint(String key, Set<String> known, Field map) {
    if (key.indexOf('\u00A0') >= 0) {
      return "; it holds a no-break space, as text copied from a web page may";
    }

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
