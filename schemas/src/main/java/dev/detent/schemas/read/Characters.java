package dev.detent.schemas.read;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/** The characters of a file however it was saved, with every line ended by one line feed. */
final class Characters {
  /** Stands for bytes that are not text in the file's encoding. No text may hold it. */
  static final char UNDECODABLE = '\uFFFF';

  /** The furthest that {@link #peek} sees. */
  static final int WINDOW = 1024;

  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private final Reader source;
  private final char[] window = new char[2 * WINDOW];
  private int start;
  private int end;
  private char previous = '\n';
  private boolean exhausted;

  Characters(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 4);
    byte[] head = in.readNBytes(4);
    in.unread(head);
    source =
        new InputStreamReader(
            in,
            encodingOf(head)
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(UNDECODABLE)));
  }

  /** The character this far ahead, or -1 past the end. */
  int peek(int ahead) throws IOException {
    while (start + ahead >= end && !exhausted) {
      fill();
    }
    return start + ahead < end ? window[start + ahead] : -1;
  }

  /** Moves past characters that have been peeked at. */
  void skip(int count) {
    start += count;
  }

  private void fill() throws IOException {
    System.arraycopy(window, start, window, 0, end - start);
    end -= start;
    start = 0;
    int count = source.read(window, end, window.length - end);
    if (count < 0) {
      exhausted = true;
      if (previous != '\n' && previous != '\r') {
        window[end++] = '\n';
      }
      return;
    }
    for (int i = end, last = end + count; i < last; i++) {
      char c = window[i];
      // Files joined by cat have a mark at the start of each.
      boolean mark = c == BYTE_ORDER_MARK && previous == '\n';
      if (!mark) {
        if (c != '\n' || previous != '\r') {
          window[end++] = c == '\r' ? '\n' : c;
        }
        previous = c;
      }
    }
  }

  /** By the byte-order mark, or else by the zero bytes around a first character that is ASCII. */
  private static Charset encodingOf(byte[] head) {
    if (head.length < 4) {
      return head.length == 2 && (head[0] & head[1] & 0xFE) == 0xFE
          ? (head[0] == -1 ? UTF_16LE : UTF_16BE)
          : UTF_8;
    }
    int first = ByteBuffer.wrap(head).getInt();
    if (first >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if ((first & 0xFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (first >>> 16 == 0xFEFF || head[0] == 0) {
      return UTF_16BE;
    }
    return first >>> 16 == 0xFFFE || head[1] == 0 ? UTF_16LE : UTF_8;
  }
}
