package dev.detent.schemas;

import java.util.regex.Pattern;

/** Puts what someone wrote into a message. */
public final class Texts {
  public static final String UNRENDERED =
      "{{ }} looks like an unrendered Helm template; render it first, as with helm template";

  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}]");

  private Texts() {}

  /** In quotes, and short enough for one line. */
  public static String quote(String text) {
    return '"' + printable(text, 80) + '"';
  }

  /** Cut to a length, with nothing left in it that a terminal would act on. */
  public static String printable(String text, int length) {
    String shown = text.length() > length ? text.substring(0, length) + "..." : text;
    return UNPRINTABLE.matcher(shown).replaceAll("\uFFFD");
  }
}
