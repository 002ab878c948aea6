package dev.detent.schemas.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.emitter.Emitter;
import org.yaml.snakeyaml.events.DocumentEndEvent;
import org.yaml.snakeyaml.events.DocumentStartEvent;
import org.yaml.snakeyaml.events.ImplicitTuple;
import org.yaml.snakeyaml.events.MappingEndEvent;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceEndEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;
import org.yaml.snakeyaml.events.StreamStartEvent;

/** Prints YAML in kubectl's style, in which every scalar reads back as it was. */
public final class Yamls {
  /** Text that some YAML reader would take for a null, a boolean, a number, a date or a merge. */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?i)|~|null|y|n|yes|no|on|off|true|false|<<|=|[-+]?\\.(?:inf|nan)"
              + "|[-+.\\d][-+.:\\d_a-fxo]*+|\\d{4}-\\d\\d?-\\d\\d?[t ].*");

  /** Line breaks other than the line feed, and marks that a reader drops or a person cannot see. */
  private static final Pattern NEEDS_ESCAPES = Pattern.compile("[\\r\\u0085\\u2028\\u2029\\uFEFF]");

  private static final ImplicitTuple UNTAGGED = new ImplicitTuple(true, true);

  private Yamls() {}

  /** One document, with a final newline and no {@code ---}. */
  public static String print(JsonNode tree) {
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    StringWriter out = new StringWriter();
    Emitter emitter = new Emitter(out, options);
    try {
      emitter.emit(new StreamStartEvent(null, null));
      emitter.emit(new DocumentStartEvent(null, null, false, null, null));
      emit(emitter, tree);
      emitter.emit(new DocumentEndEvent(null, null, false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  private static void emit(Emitter emitter, JsonNode node) throws IOException {
    if (node.isObject()) {
      emitter.emit(new MappingStartEvent(null, null, true, null, null, FlowStyle.BLOCK));
      for (Map.Entry<String, JsonNode> entry : node.properties()) {
        emitter.emit(text(entry.getKey()));
        emit(emitter, entry.getValue());
      }
      emitter.emit(new MappingEndEvent(null, null));
    } else if (node.isArray()) {
      emitter.emit(new SequenceStartEvent(null, null, true, null, null, FlowStyle.BLOCK));
      for (JsonNode item : node) {
        emit(emitter, item);
      }
      emitter.emit(new SequenceEndEvent(null, null));
    } else {
      emitter.emit(
          node.isTextual() ? text(node.textValue()) : scalar(node.asText(), ScalarStyle.PLAIN));
    }
  }

  /**
   * The emitter itself falls back on quotes where the style that is asked for cannot hold a text.
   */
  private static ScalarEvent text(String text) {
    if (NOT_TEXT.matcher(text).matches() || NEEDS_ESCAPES.matcher(text).find()) {
      return scalar(text, ScalarStyle.DOUBLE_QUOTED);
    }
    return scalar(text, text.contains("\n") ? ScalarStyle.LITERAL : ScalarStyle.PLAIN);
  }

  private static ScalarEvent scalar(String text, ScalarStyle style) {
    return new ScalarEvent(null, null, UNTAGGED, text, null, null, style);
  }
}
