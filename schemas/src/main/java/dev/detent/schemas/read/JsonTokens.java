package dev.detent.schemas.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.detent.schemas.Texts;
import dev.detent.schemas.read.Token.Kind;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A section of JSON values, through Jackson, which is many times quicker than a YAML parser. */
final class JsonTokens implements Token.Source {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          // A comment may stand between a JSON document and the next marker.
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          // Keys are users' text, and a table of them shared by all parsers would only grow.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  /** Jackson's advice to programmers, which says nothing to someone with a broken file. */
  private static final Pattern ADVICE =
      Pattern.compile(
          " \\((?:start marker|for \\w+ starting|not recognized|consider)[\\s\\S]*|: enable `.*|, from `[^`]*`");

  private final Sections section;
  private final JsonParser parser;

  JsonTokens(Sections section) throws IOException {
    this.section = section;
    this.parser = FACTORY.createParser(section);
  }

  @Override
  public Token next() throws IOException {
    try {
      return translate(parser.nextToken());
    } catch (JsonProcessingException e) {
      throw new TextFault(
          "not valid JSON: "
              + Texts.printable(ADVICE.matcher(e.getOriginalMessage()).replaceAll(""), 200),
          section.firstLine() + parser.currentLocation().getLineNr() - 1);
    }
  }

  private Token translate(@Nullable JsonToken token) throws IOException {
    int line = section.firstLine() + parser.currentTokenLocation().getLineNr() - 1;
    if (token == null) {
      parser.close();
      return Token.of(Kind.END_OF_SECTION, line);
    }
    return switch (token) {
      case START_OBJECT -> Token.of(Kind.MAP, line);
      case START_ARRAY -> Token.of(Kind.LIST, line);
      case END_OBJECT, END_ARRAY -> Token.of(Kind.END, line);
      case FIELD_NAME, VALUE_STRING -> {
        String text = parser.getText();
        yield new Token(Kind.SCALAR, line, text, TextNode.valueOf(text), null);
      }
      default ->
          new Token(Kind.SCALAR, line, parser.getText(), Scalars.plain(parser.getText()), null);
    };
  }
}
