package dev.detent.testkit;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.UnaryOperator;

/** The three kinds of patch. None changes its target. */
final class Patches {
  static final String STRATEGIC = "application/strategic-merge-patch+json";

  private static final String DELETE_FROM = "$deleteFromPrimitiveList/";

  private Patches() {}

  static ObjectNode apply(String contentType, ObjectNode target, JsonNode patch) {
    return switch (contentType.split(";", 2)[0]) {
      case STRATEGIC -> merge(target, patch, true);
      case "application/merge-patch+json" -> merge(target, patch, false);
      case "application/json-patch+json" -> jsonPatch(target.deepCopy(), patch);
      default -> throw new ApiError(415, "UnsupportedMediaType", "415: Unsupported Media Type");
    };
  }

  private static ObjectNode merge(JsonNode target, JsonNode patch, boolean strategic) {
    ObjectNode result = Json.object();
    if (target instanceof ObjectNode fields) {
      result.setAll(fields);
    }
    for (var field : patch.properties()) {
      String key = field.getKey();
      JsonNode value = field.getValue();
      if (value.isNull()) {
        result.remove(key);
      } else if (value.isObject()) {
        result.set(key, merge(result.path(key), value, strategic));
      } else if (strategic && key.startsWith(DELETE_FROM)) {
        String list = key.substring(DELETE_FROM.length());
        result.set(list, without(result.path(list), value, item -> item));
      } else if (strategic && key.equals("finalizers")) {
        result.set(key, without(result.path(key), value, item -> item).addAll((ArrayNode) value));
      } else if (strategic && key.equals("conditions")) {
        ArrayNode others = without(result.path(key), value, item -> item.path("type"));
        result.set(key, others.addAll((ArrayNode) value));
      } else {
        result.set(key, value);
      }
    }
    return result;
  }

  private static ArrayNode without(JsonNode list, JsonNode others, UnaryOperator<JsonNode> key) {
    List<JsonNode> unwanted = others.valueStream().map(key).toList();
    return Json.MAPPER
        .createArrayNode()
        .addAll(list.valueStream().filter(item -> !unwanted.contains(key.apply(item))).toList());
  }

  private static ObjectNode jsonPatch(ObjectNode target, JsonNode operations) {
    for (JsonNode operation : operations) {
      JsonPointer path = JsonPointer.compile(operation.path("path").asText());
      JsonNode value = operation.path("value");
      boolean applied =
          switch (operation.path("op").asText()) {
            case "test" -> target.at(path).equals(value);
            case "remove" -> remove(target, path);
            case "add" -> add(target, path, value);
            case "replace" -> remove(target, path) && add(target, path, value);
            default -> false;
          };
      if (!applied) {
        throw new ApiError(
            422, "Invalid", "the server rejected our request due to an error in our request");
      }
    }
    return target;
  }

  private static boolean remove(ObjectNode target, JsonPointer path) {
    JsonNode parent = target.at(path.head());
    if (parent instanceof ArrayNode list) {
      return list.remove(path.last().getMatchingIndex()) != null;
    }
    return parent instanceof ObjectNode fields
        && fields.remove(path.last().getMatchingProperty()) != null;
  }

  private static boolean add(ObjectNode target, JsonPointer path, JsonNode value) {
    JsonNode parent = target.at(path.head());
    if (parent instanceof ArrayNode list) {
      int index = path.last().getMatchingIndex();
      list.insert(index < 0 ? list.size() : index, value);
    } else if (parent instanceof ObjectNode fields) {
      fields.set(path.last().getMatchingProperty(), value);
    }
    return parent.isContainerNode();
  }
}
