package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Finds a field's text in compact JSON without parsing it. Not for use by several threads. */
final class TextField {
  private final byte[] opening;
  private byte[] lastBytes = {};
  private String lastText = "";

  TextField(String name) {
    opening = ("\"" + name + "\":\"").getBytes(UTF_8);
  }

  /** The first such field, which must hold no escapes. A repeated text is the same object. */
  String in(ByteBuffer json) {
    for (int at = json.position(); at < json.limit(); at++) {
      if (holds(json, at, opening)) {
        return textAt(json, at + opening.length);
      }
    }
    throw new BenchmarkException(
        "There is no " + new String(opening, UTF_8) + " in " + UTF_8.decode(json));
  }

  private String textAt(ByteBuffer json, int start) {
    if (!holds(json, start, lastBytes) || json.get(start + lastBytes.length) != '"') {
      int end = start;
      while (json.get(end) != '"') {
        end++;
      }
      lastBytes = new byte[end - start];
      json.get(start, lastBytes);
      lastText = new String(lastBytes, UTF_8);
    }
    return lastText;
  }

  private static boolean holds(ByteBuffer json, int at, byte[] wanted) {
    int same = 0;
    while (same < wanted.length
        && at + same < json.limit()
        && json.get(at + same) == wanted[same]) {
      same++;
    }
    return same == wanted.length;
  }
}
