package dev.detent.schemas.read;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Problem;
import dev.detent.schemas.read.Token.Kind;
import dev.detent.schemas.read.TreeBuilder.OpenMap;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * The documents of a file of YAML or JSON, one at a time and in order. The items of an array or a
 * {@code List} object are documents of their own, so a dump of any size is never held whole.
 *
 * <pre>{@code
 * Documents documents = Documents.read(in);
 * for (Document d = documents.next(); d != null; d = documents.next()) {
 *   Reading reading = ManifestReader.read(d, null);
 * }
 * }</pre>
 */
public final class Documents {
  /** The text of one document. Kubernetes stores no object that is larger. */
  static final int MAX_CHARACTERS = 1536 * 1024;

  /** Keys and values of one document. It is these that fill a heap, at 200 bytes or so each. */
  static final int MAX_VALUES = 100_000;

  /** A CronJob needs about 15, and the deepest definitions of custom resources about 50. */
  static final int MAX_DEPTH = 100;

  static final String UNQUOTED_STAR =
      "YAML reads a bare value that starts with * as an alias; put it in quotes, as in \"*/5 * * * *\"";

  private final Sections sections;
  private final TreeBuilder builder = new TreeBuilder();
  private boolean inSection;

  /** The top-level map that is being read: a manifest, or the wrapping of a list's items. */
  private @Nullable OpenMap top;

  private boolean topIsList;
  private boolean inItems;

  private Documents(Sections sections) {
    this.sections = sections;
  }

  /** Starts on a stream, which the caller closes. */
  public static Documents read(InputStream in) throws IOException {
    return new Documents(new Sections(in));
  }

  /** The next document, or null after the last. Only the stream itself can make this throw. */
  public @Nullable Document next() throws IOException {
    while (true) {
      if (!inSection) {
        if (!sections.advance()) {
          return null;
        }
        inSection = true;
        builder.start(sections.isJson() ? new JsonTokens(sections) : new YamlTokens(sections));
      }
      try {
        Document document = step();
        if (document != null) {
          sections.renewAllowance();
          return document;
        }
      } catch (TextFault fault) {
        return abandonSection(fault.problem());
      }
    }
  }

  /** The one document of a record, or a fault if there are more or none. */
  static Document only(byte[] value) {
    if (value.length > Limits.RECORD_BYTES) {
      return Document.broken(
          new Problem(
              "",
              value.length + " bytes are more than a record's limit of " + Limits.RECORD_BYTES));
    }
    try {
      Documents documents = read(new ByteArrayInputStream(value));
      Document first = documents.next();
      if (first == null) {
        return Document.broken(new Problem("", "the value is empty"));
      }
      Document second = first.faults().isEmpty() ? documents.next() : null;
      if (second == null) {
        return first;
      }
      return second.faults().isEmpty()
          ? Document.broken(
              new Problem("", "expected one document, but a second starts here", second.lineOf("")))
          : second;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private @Nullable Document step() throws IOException {
    Token token = builder.next();
    if (token.kind() == Kind.END_OF_SECTION) {
      inSection = false;
    } else if (inItems && token.kind() == Kind.END) {
      inItems = false;
    } else if (inItems) {
      return whole(token);
    } else if (top != null) {
      return stepInTop(top, token);
    } else if (token.kind() == Kind.MAP) {
      top = new OpenMap(token.line());
      topIsList = false;
    } else if (token.kind() == Kind.LIST) {
      inItems = true;
    } else {
      return whole(token);
    }
    return null;
  }

  private @Nullable Document stepInTop(OpenMap map, Token token) throws IOException {
    // kubectl prints a list's items before its kind, so an absent kind may yet be a list's.
    String kind = map.node.path("kind").asText("");
    if (token.kind() == Kind.END) {
      top = null;
      Document document = builder.finish(map.node, map.lines);
      boolean wrapping = topIsList || (kind.endsWith("List") && map.node.path("items").isNull());
      return wrapping && document.faults().isEmpty() ? null : document;
    }
    String key = builder.key(token);
    Token first = builder.next();
    if (key.equals("items")
        && first.kind() == Kind.LIST
        && (kind.isEmpty() || kind.endsWith("List"))) {
      topIsList = true;
      inItems = true;
    } else {
      builder.entry(map, token, key, first);
    }
    return null;
  }

  private @Nullable Document whole(Token first) throws IOException {
    TreeBuilder.Value value = builder.value(first);
    if (top != null && value.node() instanceof ObjectNode item && !item.has("kind")) {
      // The API server names the kind once, on the list, and sorting the keys puts it last.
      String listKind =
          top.node
              .path("kind")
              .asText(item.path("spec").has("jobTemplate") ? "CronJobList" : "List");
      if (listKind.endsWith("List") && !listKind.equals("List")) {
        ObjectNode typed = item.objectNode();
        typed.set("apiVersion", top.node.get("apiVersion"));
        typed.put("kind", listKind.substring(0, listKind.length() - "List".length()));
        return builder.finish(typed.setAll(item), value.lines());
      }
    }
    boolean empty = first.kind() == Kind.SCALAR && value.node().isNull();
    return empty ? null : builder.finish(value.node(), value.lines());
  }

  private Document abandonSection(Problem fault) {
    String lost = inItems ? " (the rest of this list was not read)" : "";
    inSection = false;
    top = null;
    inItems = false;
    return Document.broken(new Problem("", fault.cause() + lost, fault.line()));
  }
}
