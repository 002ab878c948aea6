package dev.detent.schemas.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Texts;
import dev.detent.schemas.read.Token.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds the documents of a file from its tokens, within the limits. */
final class TreeBuilder {
  record Value(JsonNode node, Lines lines) {}

  private record Anchored(Value value, Budget.Cost cost) {}

  /** A map whose entries are still arriving. */
  static final class OpenMap {
    final ObjectNode node = JsonNodeFactory.instance.objectNode();
    final Lines lines;
    private final Set<String> merged = new HashSet<>();

    OpenMap(int line) {
      lines = new Lines(line, new HashMap<>());
    }
  }

  private static final int MAX_NOTES = 20;

  private Token.Source tokens = () -> Token.of(Kind.END_OF_SECTION, 0);
  private final Budget budget = new Budget();
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final List<String> path = new ArrayList<>();
  private final List<Problem> faults = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  /** Starts a section, which shares no anchor with those before it. */
  void start(Token.Source section) {
    tokens = section;
    anchors.clear();
    path.clear();
    reset();
  }

  Token next() throws IOException {
    budget.earn();
    return tokens.next();
  }

  /** Hands over a document with its faults, and starts the next one's counts. */
  Document finish(JsonNode node, Lines lines) {
    Document document = Document.of(node, lines, faults, warnings);
    reset();
    return document;
  }

  private void reset() {
    faults.clear();
    warnings.clear();
    budget.startDocument();
  }

  /** The value that begins with this token. */
  Value value(Token token) throws IOException {
    Budget.Cost mark = budget.enter(token, path.size());
    Value value =
        switch (token.kind()) {
          case MAP -> map(token);
          case LIST -> list(token);
          case ALIAS -> alias(token);
          case FAULT -> fault(token.text(), token);
          default -> new Value(requireNonNull(token.value()), new Lines(token.line(), Map.of()));
        };
    Budget.Cost cost = budget.leave(mark, path.size());
    if (token.anchor() != null) {
      anchors.put(token.anchor(), new Anchored(value, cost));
    }
    return value;
  }

  /** The text of the key that begins with this token. */
  String key(Token token) throws IOException {
    if (token.kind() == Kind.MAP || token.kind() == Kind.LIST) {
      // YAML reads {{ .Values.x }} as a map whose key is a map.
      throw new TextFault(
          token.kind() == Kind.MAP ? Texts.UNRENDERED : "a key must be text, not a list",
          token.line());
    }
    JsonNode key = value(token).node();
    return token.kind() == Kind.ALIAS ? key.asText() : token.text();
  }

  /** Adds the entry whose value begins with the token {@code first}. */
  void entry(OpenMap map, Token keyToken, String key, Token first) throws IOException {
    path.add(key);
    Value value = value(first);
    if (keyToken.kind() == Kind.MERGE) {
      warnOfOverrides(map, value.node(), keyToken);
      merge(map, value, keyToken);
    } else if (map.node.has(key) && !map.merged.remove(key)) {
      int earlier = requireNonNull(map.lines.parts().get(key)).line();
      fault("duplicate key; it is also on line " + earlier, keyToken);
    } else {
      map.node.set(key, value.node());
      map.lines.parts().put(key, value.lines().at(keyToken.line()));
    }
    path.remove(path.size() - 1);
  }

  private Value map(Token start) throws IOException {
    OpenMap map = new OpenMap(start.line());
    for (Token token = next(); token.kind() != Kind.END; token = next()) {
      entry(map, token, key(token), next());
    }
    return new Value(map.node, map.lines);
  }

  private Value list(Token start) throws IOException {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    Map<String, Lines> parts = new HashMap<>();
    for (Token token = next(); token.kind() != Kind.END; token = next()) {
      String index = "[" + list.size() + "]";
      path.add(index);
      Value item = value(token);
      path.remove(path.size() - 1);
      list.add(item.node());
      parts.put(index, item.lines());
    }
    return new Value(list, new Lines(start.line(), parts));
  }

  private Value alias(Token token) {
    Anchored anchored = anchors.get(token.text());
    if (anchored == null) {
      return fault(
          "no anchor "
              + Texts.quote("&" + token.text())
              + " stands before this alias; quote the value if it is text",
          token);
    }
    budget.expand(anchored.cost(), path.size(), token);
    return anchored.value();
  }

  /** A map's own keys win over merged ones, and an earlier source over a later. */
  private void merge(OpenMap map, Value sources, Token token) {
    if (sources.node().isArray()) {
      for (int i = 0; i < sources.node().size(); i++) {
        Lines lines = requireNonNull(sources.lines().parts().get("[" + i + "]"));
        merge(map, new Value(sources.node().get(i), lines), token);
      }
    } else if (!sources.node().isObject() && faults.isEmpty()) {
      fault("only maps can be merged", token);
    }
    for (Map.Entry<String, JsonNode> entry : sources.node().properties()) {
      String key = entry.getKey();
      if (map.node.putIfAbsent(key, entry.getValue()) == null) {
        map.merged.add(key);
        map.lines.parts().put(key, requireNonNull(sources.lines().parts().get(key)));
      }
    }
  }

  /** YAML and kubectl disagree about a key that stands before the merge which brings it too. */
  private void warnOfOverrides(OpenMap map, JsonNode sources, Token token) {
    for (JsonNode source : sources.isArray() ? sources : List.of(sources)) {
      for (Map.Entry<String, JsonNode> entry : source.properties()) {
        if (map.node.has(entry.getKey())
            && !entry.getValue().equals(map.node.get(entry.getKey()))) {
          String cause =
              " keeps the value above, as YAML says, but kubectl takes the merged one; put << first";
          note(warnings, Texts.quote(entry.getKey()) + cause, token);
        }
      }
    }
  }

  private void note(List<Problem> notes, String cause, Token token) {
    if (notes.size() < MAX_NOTES) {
      String field = Texts.printable(String.join(".", path).replace(".[", "["), 400);
      notes.add(new Problem(field, cause, token.line()));
    }
  }

  private Value fault(String cause, Token token) {
    note(faults, cause, token);
    return new Value(NullNode.instance, new Lines(token.line(), Map.of()));
  }
}
