package dev.detent.cli.terminal;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Json;
import dev.detent.schemas.write.Yamls;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;

/** Prints values as JSON or YAML one at a time, so that no list is ever held whole. */
public final class Trees implements AutoCloseable {
  public enum Format {
    JSON,
    YAML;

    /** As it is typed, for shell completion. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What goes around the values. */
  public enum Shape {
    /** Nothing. */
    ONE,
    /** A JSON array, or YAML documents. */
    ARRAY,
    /** A {@code List} object with {@code items}, as kubectl prints. */
    ITEMS,
    /** A line of JSON, or a YAML document, for each. */
    STREAM
  }

  private final PrintWriter out;
  private final Format format;
  private final Shape shape;
  private boolean empty = true;

  public Trees(PrintWriter out, Format format) {
    this(out, format, Shape.ARRAY);
  }

  public Trees(PrintWriter out, Format format, Shape shape) {
    this.out = out;
    this.format = format;
    this.shape = shape;
  }

  public void add(JsonNode tree) {
    out.print(format == Format.YAML ? yaml(Yamls.print(tree)) : json(tree));
    empty = false;
    if (shape == Shape.STREAM) {
      out.flush();
    }
  }

  private String yaml(String text) {
    return switch (shape) {
      case ONE -> text;
      case ARRAY -> empty ? text : "---\n" + text;
      case ITEMS ->
          (empty ? "kind: List\nitems:\n- " : "- ") + text.replaceAll("\n(?=[^\n])", "\n  ");
      case STREAM -> "---\n" + text;
    };
  }

  private String json(JsonNode tree) {
    return switch (shape) {
      case ONE -> pretty(tree) + "\n";
      case ARRAY, ITEMS -> (empty ? opening() : ",") + ("\n" + pretty(tree)).replace("\n", "\n  ");
      case STREAM -> tree + "\n";
    };
  }

  private String opening() {
    return shape == Shape.ITEMS ? "{\"kind\": \"List\", \"items\": [" : "[";
  }

  private static String pretty(JsonNode tree) {
    Separators separators =
        Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator("");
    DefaultPrettyPrinter style =
        new DefaultPrettyPrinter(separators)
            .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
    try {
      return Json.MAPPER.writer(style).writeValueAsString(tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    if (format == Format.JSON && (shape == Shape.ARRAY || shape == Shape.ITEMS)) {
      out.println((empty ? opening() : "\n") + (shape == Shape.ITEMS ? "]}" : "]"));
    } else if (shape == Shape.ITEMS && empty) {
      out.println("kind: List\nitems: []");
    }
    out.flush();
  }
}
