package dev.detent.schemas.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.Nearest;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Texts;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document. Reading it never fails: a fault is noted and a stand-in is returned, so
 * one pass finds every fault. A key that no reader asked for is refused at the end, so none can be
 * dropped in silence. As in Kubernetes, null is the same as absent.
 */
final class Field {
  private final @Nullable Field parent;
  private final String step;
  private final JsonNode node;
  private final Findings findings;
  private Map<String, Field> asked = Map.of();
  private @Nullable List<Field> items;
  private boolean open;
  private boolean refused;

  Field(JsonNode root, Findings findings) {
    this(null, "", root, findings);
  }

  private Field(@Nullable Field parent, String step, JsonNode node, Findings findings) {
    this.parent = parent;
    this.step = step;
    this.node = node.isNull() ? MissingNode.getInstance() : node;
    this.findings = findings;
  }

  Field get(String key) {
    expect(node.isObject(), "a map of fields");
    if (findings.full()) {
      // Nothing more will be reported, so nothing more need be kept.
      return new Field(this, key, node.path(key), findings);
    }
    if (asked.isEmpty()) {
      asked = new LinkedHashMap<>();
    }
    return asked.computeIfAbsent(key, k -> new Field(this, k, node.path(k), findings));
  }

  List<Field> items() {
    if (items == null) {
      int size = expect(node.isArray(), "a list") ? node.size() : 0;
      items =
          IntStream.range(0, size)
              .mapToObj(i -> new Field(this, "[" + i + "]", node.path(i), findings))
              .toList();
    }
    return items;
  }

  /** Refuses a longer list, which then reads as empty. */
  Field atMost(int size) {
    if (node.isArray() && node.size() > size) {
      refuse(node.size() + " entries are more than the limit of " + size);
      items = List.of();
    }
    return this;
  }

  /** The entries of a map whose keys are the user's own. */
  <T> Map<String, T> map(Function<Field, T> reader) {
    Map<String, T> map = new LinkedHashMap<>();
    if (expect(node.isObject(), "a map")) {
      node.fieldNames().forEachRemaining(key -> map.put(key, reader.apply(get(key))));
    }
    return map.isEmpty() ? Map.of() : Collections.unmodifiableMap(map);
  }

  <T> List<T> list(Function<Field, T> reader) {
    return items().stream().map(item -> reader.apply(item.required())).toList();
  }

  /** Lets this map hold keys that nobody asks for. */
  Field open() {
    open = true;
    return this;
  }

  /** Accepts keys that have no bearing on what runs. */
  void inert(String... keys) {
    Arrays.stream(keys).forEach(this::get);
  }

  Field required() {
    if (!present()) {
      refuse("is required");
    }
    return this;
  }

  boolean present() {
    return !node.isMissingNode();
  }

  /** Present, and not refused. */
  boolean sound() {
    return present() && !refused;
  }

  <T> @Nullable T ifPresent(Function<Field, T> reader) {
    return present() ? reader.apply(this) : null;
  }

  JsonNode node() {
    return node;
  }

  String key() {
    return step;
  }

  Findings findings() {
    return findings;
  }

  /** Empty when absent. */
  String text() {
    if (node.isNumber() || node.isBoolean()) {
      refuse("expected text, but YAML reads this as " + found() + "; put it in quotes");
    }
    return expect(node.isTextual(), "text") ? node.textValue() : "";
  }

  String nonEmptyText() {
    String text = required().text();
    if (text.isEmpty()) {
      refuse("must not be empty");
    }
    return text;
  }

  /** False when absent. */
  boolean flag() {
    return expect(node.isBoolean(), "true or false, without quotes") && node.booleanValue();
  }

  /** {@code min} when absent. */
  int integer(int min, int max) {
    if (!expect(
        node.isIntegralNumber(),
        node.isTextual() ? "a whole number, without quotes" : "a whole number")) {
      return min;
    }
    if (node.canConvertToInt() && node.intValue() >= min && node.intValue() <= max) {
      return node.intValue();
    }
    boolean low = node.doubleValue() < min;
    refuse("must be " + (low ? min + " or more" : "at most " + max) + ", but is " + node.asText());
    return min;
  }

  int integer(int min, int max, int absent) {
    return present() ? integer(min, max) : absent;
  }

  @Nullable Integer optionalInteger(int min, int max) {
    return ifPresent(field -> field.integer(min, max));
  }

  /** At most 68 years, so that no sum of times overflows. */
  long seconds(long absent) {
    return present() ? integer(0, Integer.MAX_VALUE) : absent;
  }

  /** Kubernetes takes far larger numbers of seconds, which people write to mean "never". */
  long cappedSeconds(int min) {
    return node.isLong() && node.longValue() > Integer.MAX_VALUE
        ? Integer.MAX_VALUE
        : integer(min, Integer.MAX_VALUE);
  }

  @Nullable Long optionalSeconds() {
    return ifPresent(field -> field.seconds(0));
  }

  @Nullable Instant optionalTime() {
    return ifPresent(Formats::time);
  }

  /** One of some words, or the first of them when absent or empty. */
  String oneOf(String... words) {
    String text = text();
    List<String> allowed = List.of(words);
    if (allowed.contains(text)) {
      return text;
    }
    if (!text.isEmpty()) {
      String choice =
          words.length == 1
              ? words[0]
              : "one of " + String.join(", ", allowed) + suggest(text, allowed);
      refuse(Texts.quote(text) + " is not " + choice);
    }
    return words[0];
  }

  <E extends Enum<E>> E constant(E absent) {
    if (text().isEmpty()) {
      return absent;
    }
    E[] constants = absent.getDeclaringClass().getEnumConstants();
    String[] words = Arrays.stream(constants).map(Json::name).toArray(String[]::new);
    return constants[List.of(words).indexOf(oneOf(words))];
  }

  /** Notes a fault, unless it only follows from one that this place or one around it has. */
  void refuse(String cause) {
    boolean follows = false;
    for (Field around = this; around != null; around = around.parent) {
      follows |= around.refused;
    }
    refused = true;
    if (!follows) {
      findings.refuse(new Problem(path(), Placeholders.explain(node.asText(), cause)));
    }
  }

  void warn(String cause) {
    findings.warn(new Problem(path(), cause));
  }

  /** Notes a fault between the parts of this place, which leaves the parts' own to be found. */
  void conflict(String cause) {
    if (sound()) {
      findings.refuse(new Problem(path(), cause));
    }
  }

  /** Refuses every key, here and below, that was not asked for. */
  void refuseUnknown() {
    if (items != null) {
      items.forEach(Field::refuseUnknown);
    }
    asked.values().forEach(Field::refuseUnknown);
    if (!open && !asked.isEmpty()) {
      UnknownFields.refuse(this);
    }
  }

  /** The place of a key that was not asked for. */
  Field stray(String key) {
    return new Field(this, key, MissingNode.getInstance(), findings);
  }

  Map<String, Field> asked() {
    return asked;
  }

  @Nullable Field parent() {
    return parent;
  }

  String path() {
    String before = parent == null ? "" : parent.path();
    boolean joined = before.isEmpty() || (parent != null && parent.node.isArray());
    return before + (joined ? "" : ".") + Texts.printable(step, 120);
  }

  static String suggest(String text, Collection<String> names) {
    return Nearest.of(text, names)
        .map(name -> "; did you mean " + Texts.quote(name) + "?")
        .orElse("");
  }

  private boolean expect(boolean met, String what) {
    if (!met && present()) {
      refuse("expected " + what + ", but found " + found());
    }
    return met;
  }

  private String found() {
    return switch (node.getNodeType()) {
      case OBJECT -> "a map";
      case ARRAY -> "a list";
      case NUMBER -> "the number " + node.asText();
      case BOOLEAN -> "the boolean " + node.asText();
      default -> Texts.quote(node.asText());
    };
  }
}
