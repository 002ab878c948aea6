package dev.detent.schemas.read;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Texts;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * One object of a file, or the fault that stands in its place. {@link ManifestReader} takes both.
 */
public final class Document {
  private final ObjectNode tree;
  private final Lines lines;
  private final List<Problem> faults;
  private final List<Problem> warnings;

  private Document(ObjectNode tree, Lines lines, List<Problem> faults, List<Problem> warnings) {
    this.tree = tree;
    this.lines = lines;
    this.faults = List.copyOf(faults);
    this.warnings = List.copyOf(warnings);
  }

  /** Wraps a tree that came from no file, and so has no lines. */
  public static Document of(JsonNode tree) {
    return of(tree, Lines.UNKNOWN, List.of(), List.of());
  }

  static Document of(JsonNode tree, Lines lines, List<Problem> faults, List<Problem> warnings) {
    if (tree instanceof ObjectNode object) {
      return new Document(object, lines, faults, warnings);
    }
    Integer line = lines.line() > 0 ? lines.line() : null;
    String found = tree.isArray() ? "a list" : Texts.quote(tree.asText());
    return broken(
        faults.isEmpty()
            ? new Problem("", "expected a map of fields, but found " + found, line)
            : faults.get(0));
  }

  static Document broken(Problem fault) {
    Lines lines = new Lines(requireNonNullElse(fault.line(), 0), Map.of());
    return new Document(JsonNodeFactory.instance.objectNode(), lines, List.of(fault), List.of());
  }

  /**
   * Its content, with scalars as kubectl reads them and merge keys resolved; empty when the text
   * could not be read. Aliases share their nodes, so copy it before changing it.
   */
  public ObjectNode tree() {
    return tree;
  }

  /** What is wrong with its text. */
  public List<Problem> faults() {
    return faults;
  }

  /** The line, from 1, of a field or of the nearest one around it; 0 when there was no file. */
  public int lineOf(String fieldPath) {
    return lines.find(fieldPath);
  }

  List<Problem> warnings() {
    return warnings;
  }

  /** The problems with their lines, in the file's order. */
  List<Problem> place(List<Problem> problems) {
    if (problems.isEmpty() || lines.line() == 0) {
      return problems;
    }
    return problems.stream()
        .map(p -> p.line() != null ? p : new Problem(p.field(), p.cause(), lineOf(p.field())))
        .sorted(Comparator.comparingInt(p -> requireNonNullElse(p.line(), 0)))
        .toList();
  }
}
