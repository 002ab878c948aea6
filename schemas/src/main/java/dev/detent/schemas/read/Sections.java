package dev.detent.schemas.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Cuts a file at its {@code ---} lines, as kubectl does, and reads as one section at a time. So a
 * fault in one section leaves the next one whole, and JSON and YAML can share a file.
 */
final class Sections extends Reader {
  /** What a line may hold that explains a fault. */
  enum Oddity {
    TEMPLATE,
    NO_BREAK_SPACE,
    TAB_INDENT
  }

  private static final Pattern JSON =
      Pattern.compile("(?:\\s|#.*+)*+(?://|\\[\\s*+\\]|\\[?\\s*+\\{(?:\\s|#.*+)*+[\"}/])");

  private final Characters characters;
  private final Map<Oddity, BitSet> oddLines = new EnumMap<>(Oddity.class);
  private int line = 1;
  private int firstLine = 1;
  private boolean atLineStart = true;
  private boolean inIndent = true;
  private boolean started;
  private boolean json;
  private int allowance;

  Sections(InputStream bytes) throws IOException {
    characters = new Characters(bytes);
  }

  /** Leaves whatever remains of this section. False when there is no other. */
  boolean advance() throws IOException {
    while (started && !atEnd()) {
      take();
    }
    started = true;
    skipPreamble();
    firstLine = line;
    oddLines.clear();
    json = startsAsJson();
    renewAllowance();
    return characters.peek(0) >= 0;
  }

  boolean isJson() {
    return json;
  }

  int firstLine() {
    return firstLine;
  }

  boolean has(Oddity oddity, int someLine) {
    BitSet lines = oddLines.get(oddity);
    return lines != null && someLine >= firstLine && lines.get(someLine - firstLine);
  }

  /** Starts the count of characters anew, for the next item of a list. */
  void renewAllowance() {
    allowance = Documents.MAX_CHARACTERS;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = 0;
    while (count < length && !atEnd()) {
      check((char) characters.peek(0));
      into[offset + count++] = take();
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  /** The stream belongs to whoever opened it. */
  @Override
  public void close() {}

  private void check(char c) throws IOException {
    if (--allowance < 0) {
      throw new TextFault(
          "the document is longer than the limit of " + Documents.MAX_CHARACTERS + " characters",
          line);
    }
    if (c == '{' && characters.peek(1) == '{') {
      note(Oddity.TEMPLATE);
    } else if (c == '\u00A0') {
      note(Oddity.NO_BREAK_SPACE);
    } else if (c == '\t' && inIndent) {
      note(Oddity.TAB_INDENT);
    } else if (c == Characters.UNDECODABLE) {
      throw new TextFault(
          "this is not UTF-8 text; if the file is in a legacy code page such as Windows-1252, save it as UTF-8",
          line);
    } else if (!json && !StreamReader.isPrintable(c) && !Character.isSurrogate(c)) {
      throw new TextFault(
          "the control character U+%04X is not allowed in YAML; is this a text file?"
              .formatted((int) c),
          line);
    }
  }

  private void note(Oddity oddity) {
    oddLines.computeIfAbsent(oddity, unused -> new BitSet()).set(line - firstLine);
  }

  private char take() throws IOException {
    char c = (char) characters.peek(0);
    characters.skip(1);
    atLineStart = c == '\n';
    inIndent = atLineStart || (inIndent && c == ' ');
    if (atLineStart) {
      line++;
    }
    return c;
  }

  private boolean atEnd() throws IOException {
    return characters.peek(0) < 0 || atMarker();
  }

  private boolean atMarker() throws IOException {
    return atLineStart && (atWord("---") || atWord("..."));
  }

  private boolean atWord(String word) throws IOException {
    for (int i = 0; i < word.length(); i++) {
      if (characters.peek(i) != word.charAt(i)) {
        return false;
      }
    }
    return Character.isWhitespace(characters.peek(word.length()));
  }

  /** Markers, directives, comments and empty lines: all that can stand before a document. */
  private void skipPreamble() throws IOException {
    while (true) {
      if (atMarker()) {
        characters.skip(3);
        inIndent = false;
        atLineStart = false;
      }
      int indent = 0;
      while (indent < Characters.WINDOW && " \t".indexOf(characters.peek(indent)) >= 0) {
        indent++;
      }
      int first = characters.peek(indent);
      if (first != '\n' && first != '#' && !atWord("%YAML")) {
        return;
      }
      do {
        take();
      } while (!atLineStart);
    }
  }

  /** YAML's flow style also opens with a bracket, but its first key is bare. */
  private boolean startsAsJson() throws IOException {
    StringBuilder head = new StringBuilder();
    int c = characters.peek(0);
    while (c >= 0 && head.length() < Characters.WINDOW) {
      head.append((char) c);
      c = c == '"' || c == ':' ? -1 : characters.peek(head.length());
    }
    return JSON.matcher(head).lookingAt();
  }
}
