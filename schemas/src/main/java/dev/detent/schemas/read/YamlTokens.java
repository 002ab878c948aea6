package dev.detent.schemas.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.detent.schemas.Texts;
import dev.detent.schemas.read.Sections.Oddity;
import dev.detent.schemas.read.Token.Kind;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.ScannerImpl;

/** A section of YAML, through SnakeYAML's event parser, which builds and resolves nothing. */
final class YamlTokens implements Token.Source {
  static {
    // kubectl takes these two escapes, and the scanner has no setting for them.
    ScannerImpl.ESCAPE_REPLACEMENTS.put('/', "/");
    ScannerImpl.ESCAPE_REPLACEMENTS.put('\'', "'");
  }

  /**
   * Lets a tab separate tokens, as YAML and kubectl do, by showing it to the scanner as a space. A
   * scalar's content is not taken by peeking, so it keeps its tabs.
   */
  private static final class TabsAsSpaces extends StreamReader {
    private final Sections section;

    TabsAsSpaces(Sections section) {
      super(section);
      this.section = section;
    }

    @Override
    public int peek() {
      return peek(0);
    }

    @Override
    public int peek(int ahead) {
      int c = super.peek(ahead);
      return c == '\t' && !section.has(Oddity.TAB_INDENT, section.firstLine() + getLine())
          ? ' '
          : c;
    }
  }

  private final Sections section;
  private final ParserImpl parser;
  private int line;

  YamlTokens(Sections section) {
    this.section = section;
    LoaderOptions options = new LoaderOptions();
    // The section counts characters item by item, where this would count a whole list.
    options.setCodePointLimit(Integer.MAX_VALUE);
    this.parser = new ParserImpl(new TabsAsSpaces(section), options);
    this.line = section.firstLine();
  }

  @Override
  public Token next() throws IOException {
    while (true) {
      Event event = nextEvent();
      line = lineOf(event.getStartMark());
      String anchor = event instanceof NodeEvent node ? node.getAnchor() : null;
      Token token =
          switch (event.getEventId()) {
            case MappingStart -> new Token(Kind.MAP, line, "", null, anchor);
            case SequenceStart -> new Token(Kind.LIST, line, "", null, anchor);
            case MappingEnd, SequenceEnd -> Token.of(Kind.END, line);
            case Alias -> new Token(Kind.ALIAS, line, requireNonNull(anchor), null, null);
            case Scalar -> scalar((ScalarEvent) event);
            case StreamEnd -> Token.of(Kind.END_OF_SECTION, line);
            case StreamStart, DocumentStart, DocumentEnd, Comment -> null;
          };
      if (token != null) {
        return token;
      }
    }
  }

  private Event nextEvent() throws IOException {
    try {
      return parser.getEvent();
    } catch (MarkedYAMLException e) {
      throw explain(e);
    } catch (YAMLException | IllegalArgumentException e) {
      // The second is how the scanner meets an escape that names no character.
      if (e.getCause() instanceof IOException unreadable) {
        throw unreadable;
      }
      throw new TextFault(
          "not valid YAML: " + Texts.printable(String.valueOf(e.getMessage()), 200), line);
    }
  }

  private Token scalar(ScalarEvent event) {
    String text = event.getValue();
    String tag = event.getTag();
    if (tag == null && event.isPlain() && text.equals("<<")) {
      return new Token(Kind.MERGE, line, text, TextNode.valueOf(text), null);
    }
    if (tag == null || tag.equals("!")) {
      boolean resolved = tag == null && event.isPlain();
      return new Token(
          Kind.SCALAR,
          line,
          text,
          resolved ? Scalars.plain(text) : TextNode.valueOf(text),
          event.getAnchor());
    }
    String shortTag = tag.replace(Tag.PREFIX, "!!");
    JsonNode value = Scalars.tagged(shortTag, text);
    if (value != null) {
      return new Token(Kind.SCALAR, line, text, value, event.getAnchor());
    }
    String cause =
        "cannot read %s with the YAML tag %s; put the value in quotes if it is all text"
            .formatted(Texts.quote(text), Texts.quote(shortTag));
    return new Token(Kind.FAULT, line, cause, null, event.getAnchor());
  }

  private TextFault explain(MarkedYAMLException e) {
    int at = lineOf(e.getProblemMark());
    int from = e.getContextMark() == null ? at : lineOf(e.getContextMark());
    String problem = String.valueOf(e.getProblem());
    String context = String.valueOf(e.getContext());
    if (context.contains("an alias")) {
      return new TextFault(Documents.UNQUOTED_STAR, at);
    }
    for (int suspect : new int[] {from, line, at}) {
      if (section.has(Oddity.TEMPLATE, suspect)) {
        return new TextFault(Texts.UNRENDERED, suspect);
      }
      if (section.has(Oddity.NO_BREAK_SPACE, suspect)) {
        return new TextFault(
            "not valid YAML: this line has a no-break space, as text copied from a web page may",
            suspect);
      }
    }
    if (problem.contains("'@'")) {
      return new TextFault(
          "YAML lets no bare value start with @; put it in quotes, as in \"@daily\"", at);
    }
    if (problem.contains("'`'")) {
      return new TextFault(
          "YAML lets nothing start with a backtick; is this a Markdown code fence?", at);
    }
    if (problem.contains("TAB")) {
      return new TextFault("YAML is indented with spaces, and this line has a tab", at);
    }
    if (context.contains("quoted scalar") && problem.contains("unexpected")) {
      return new TextFault("the quote that opens on this line is never closed", from);
    }
    if (context.contains("simple key")) {
      return new TextFault(
          "not valid YAML: expected \"key: value\", with a space after the colon", from);
    }
    String hint =
        problem.contains("mapping values")
            ? "; check the indentation, and quote a value that holds \": \""
            : problem.contains("<block") ? "; check the indentation and the quotes" : "";
    return new TextFault("not valid YAML: " + Texts.printable(problem, 200) + hint, at);
  }

  private int lineOf(@Nullable Mark mark) {
    return mark == null ? line : section.firstLine() + mark.getLine();
  }
}
