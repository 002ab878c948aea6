package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Limits;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The values that one run brings, in a Job manifest or in a command. */
final class RunValues {
  private RunValues() {}

  /** Their types are checked against the options when the run meets its JobConfig. */
  static Map<String, JsonNode> optionValues(Field field) {
    Map<String, JsonNode> values = new LinkedHashMap<>(field.map(Field::node));
    // A null value asks for the default.
    values.values().removeIf(JsonNode::isMissingNode);
    return Collections.unmodifiableMap(values);
  }

  static Map<String, String> substitutions(Field field) {
    return field.map(Field::text);
  }

  static void refuseBesideOwnSpec(Field spec, Field values) {
    if (spec.present() && !values.node().isEmpty()) {
      values.refuse("a Job with a spec of its own has no options; use substitutions");
    }
  }

  static void checkSize(Field owner, List<Map<String, ?>> parts) {
    int bytes = parts.stream().mapToInt(part -> part.isEmpty() ? 0 : Json.bytes(part).length).sum();
    if (bytes > Limits.RUN_VALUES_BYTES) {
      owner.conflict(
          "option values, substitutions, labels and annotations take %d bytes together, more than the limit of %d"
              .formatted(bytes, Limits.RUN_VALUES_BYTES));
    }
  }
}
