package dev.detent.schemas;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a misspelling probably meant. */
public final class Nearest {
  /** Longer texts are no misspelt names, and comparing them costs their lengths multiplied. */
  private static final int MAX_LENGTH = 128;

  /** Keeps the answer to a huge manifest quick; a suggestion is only a courtesy. */
  private static final int MAX_NAMES = 500;

  private static final int MAX_EDITS = 3;

  private Nearest() {}

  /** The first of the closest names, letter case aside; empty when none is close. */
  public static Optional<String> of(String text, Collection<String> names) {
    if (text.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String wanted = text.toLowerCase(Locale.ROOT);
    int fewest = Math.min(MAX_EDITS, Math.max(1, wanted.length() / 3)) + 1;
    String nearest = null;
    for (String name : names.stream().limit(MAX_NAMES).toList()) {
      if (Math.abs(name.length() - wanted.length()) < fewest) {
        int edits = edits(wanted, name.toLowerCase(Locale.ROOT), fewest);
        if (edits < fewest) {
          fewest = edits;
          nearest = name;
        }
      }
    }
    return Optional.ofNullable(nearest);
  }

  /** Insertions, deletions, changes and swaps of neighbours; gives up at {@code enough}. */
  private static int edits(String a, String b, int enough) {
    int[] older = new int[b.length() + 1];
    int[] last = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      int least = i;
      for (int j = 1; j <= b.length(); j++) {
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        row[j] = Math.min(last[j - 1] + change, Math.min(last[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
        least = Math.min(least, row[j]);
      }
      if (least >= enough) {
        return enough;
      }
      older = last;
      last = row;
    }
    return last[b.length()];
  }
}
