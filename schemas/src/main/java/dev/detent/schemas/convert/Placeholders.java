package dev.detent.schemas.convert;

import dev.detent.schemas.Texts;
import java.util.regex.Pattern;

/** Recognises a value that some other tool was meant to fill in. */
final class Placeholders {
  /** In capitals, which none of Detent's own variables is. */
  private static final Pattern PARAMETER = Pattern.compile("\\$\\{\\{?[A-Z][A-Z0-9_]*+[-:=}]");

  private static final Pattern OWN_VARIABLE = Pattern.compile("\\$\\{[a-z]++\\.");

  private Placeholders() {}

  /** Why a value was refused: for its placeholder if it has one, or else for the given cause. */
  static String explain(String value, String cause) {
    // A script may hold either kind of braces, and be refused for a variable of ours.
    if (OWN_VARIABLE.matcher(value).find()) {
      return cause;
    }
    if (PARAMETER.matcher(value).find()) {
      return Texts.quote(value)
          + " has a placeholder that was never filled in; render it first, as with envsubst, flux envsubst or oc process";
    }
    return value.contains("{{") ? Texts.UNRENDERED : cause;
  }
}
