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

  /** An anchored value, and what each use of it would cost if it were written out. */
  private record Anchored(Value value, int values, int characters, int height) {}

  /** A map whose entries are still arriving. */
  static final class OpenMap {
    final ObjectNode node = JsonNodeFactory.instance.objectNode();
    final Lines lines;
    private final Set<String> merged = new HashSet<>();

    OpenMap(int line) {
      lines = new Lines(line, new HashMap<>());
    }
  }

  private static final int MAX_FAULTS = 20;

  /**
   * What each token read lets aliases add, so that a whole file costs time in step with its size.
   */
  private static final int CREDIT_PER_TOKEN = 50;

  /** So many characters cost about as much as a value does. */
  private static final int CHARACTERS_PER_VALUE = 64;

  private Token.Source tokens = () -> Token.of(Kind.END_OF_SECTION, 0);
  private long credit = 2L * Documents.MAX_VALUES;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final List<String> path = new ArrayList<>();
  private final List<Problem> faults = new ArrayList<>();
  private int values;
  private int characters;
  private int deepest;

  /** Starts a section, which shares no anchor with those before it. */
  void start(Token.Source section) {
    tokens = section;
    anchors.clear();
    path.clear();
    reset();
  }

  Token next() throws IOException {
    credit += CREDIT_PER_TOKEN;
    return tokens.next();
  }

  /** Hands over a document with its faults, and starts the next one's counts. */
  Document finish(JsonNode node, Lines lines) {
    Document document = Document.of(node, lines, faults);
    reset();
    return document;
  }

  private void reset() {
    faults.clear();
    values = 0;
    characters = 0;
    deepest = 0;
  }

  /** The value that begins with this token. */
  Value value(Token token) throws IOException {
    int valuesBefore = values;
    int charactersBefore = characters;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, token.text().length(), 0, token);
    Value value =
        switch (token.kind()) {
          case MAP -> map(token);
          case LIST -> list(token);
          case ALIAS -> alias(token);
          case FAULT -> fault(token.text(), token);
          default -> new Value(requireNonNull(token.value()), new Lines(token.line(), Map.of()));
        };
    if (token.anchor() != null) {
      anchors.put(
          token.anchor(),
          new Anchored(
              value, values - valuesBefore, characters - charactersBefore, deepest - path.size()));
    }
    deepest = Math.max(deepest, deepestBefore);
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
    count(anchored.values(), anchored.characters(), anchored.height(), token);
    long cost = (long) anchored.values() + anchored.characters() / CHARACTERS_PER_VALUE;
    if (cost > credit) {
      throw new TextFault(
          "aliases expand the file to more than the limit of "
              + CREDIT_PER_TOKEN
              + " times its size",
          token.line());
    }
    credit -= cost;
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

  private void count(int moreValues, int moreCharacters, int height, Token token) {
    values += moreValues;
    characters += moreCharacters;
    deepest = Math.max(deepest, path.size() + height);
    String excess = null;
    if (deepest > Documents.MAX_DEPTH) {
      excess = "is nested deeper than the limit of " + Documents.MAX_DEPTH + " levels";
    } else if (values > Documents.MAX_VALUES) {
      excess = "has more than the limit of " + Documents.MAX_VALUES + " keys and values";
    } else if (characters > Documents.MAX_CHARACTERS) {
      excess = "is longer than the limit of " + Documents.MAX_CHARACTERS + " characters";
    }
    if (excess != null) {
      String subject =
          anchors.isEmpty() ? "the document " : "with its aliases expanded, the document ";
      throw new TextFault(subject + excess, token.line());
    }
  }

  private Value fault(String cause, Token token) {
    if (faults.size() < MAX_FAULTS) {
      String field = Texts.printable(String.join(".", path).replace(".[", "["), 400);
      faults.add(new Problem(field, cause, token.line()));
    }
    return new Value(NullNode.instance, new Lines(token.line(), Map.of()));
  }
}
