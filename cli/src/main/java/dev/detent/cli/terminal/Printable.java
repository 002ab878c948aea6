package dev.detent.cli.terminal;

import dev.detent.schemas.Texts;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps users' text from acting on a terminal. */
public final class Printable {
  /** Colours are common in a task's output, and their remains would only be clutter. */
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]{0,40}m");

  private Printable() {}

  /** The text as one line, with every control character replaced. */
  public static String line(String text) {
    if (text.chars().allMatch(c -> c >= ' ' && c <= '~')) {
      return text;
    }
    String plain = COLOUR.matcher(text).replaceAll("").replace("\t", "    ");
    return Texts.printable(String.join(" ", plain.lines().toList()), Integer.MAX_VALUE);
  }

  /** Each line of a task's output, set off so that it cannot pass for one of Detent's. */
  public static List<String> output(@Nullable String text) {
    return text == null ? List.of() : text.lines().map(line -> "    | " + line(line)).toList();
  }

  /** Gives "1 slot" or "3 slots". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
