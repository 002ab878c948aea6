package dev.detent.schemas.read;

import java.util.Map;

/**
 * Where a value and its parts stand in a file.
 *
 * @param parts by key, or by {@code [index]}
 */
record Lines(int line, Map<String, Lines> parts) {
  static final Lines UNKNOWN = new Lines(0, Map.of());

  Lines at(int otherLine) {
    return new Lines(otherLine, parts);
  }

  /** The line of as much of the path as there is. */
  int find(String path) {
    // A key may itself hold dots, as a label's does, so the longest one that exists wins.
    for (int end = path.length(); end > 0; end--) {
      if (end == path.length() || path.charAt(end) == '.' || path.charAt(end) == '[') {
        Lines part = parts.get(path.substring(0, end));
        if (part != null) {
          return part.find(path.substring(path.startsWith(".", end) ? end + 1 : end));
        }
      }
    }
    return line;
  }
}
