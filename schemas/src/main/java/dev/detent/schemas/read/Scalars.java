package dev.detent.schemas.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigInteger;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a bare YAML value means to kubectl: {@code yes} is true and {@code 0644} is octal, but dates
 * and {@code 12:30} are text.
 */
final class Scalars {
  private static final Pattern INTEGER =
      Pattern.compile("([-+]?)(?:0[xX](\\p{XDigit}+)|0[oO]?([0-7]+)|0[bB]([01]+)|(\\d+))");
  private static final int[] RADIX_OF_GROUP = {0, 0, 16, 8, 2, 10};
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(?:\\.\\d++|\\d++(?:\\.\\d*+)?)(?:[eE][-+]?\\d++)?");

  /** Longer than any number that fits 64 bits, and short enough to parse at once. */
  private static final int MAX_NUMBER = 400;

  private Scalars() {}

  static JsonNode plain(String text) {
    return switch (text) {
      case "", "~", "null", "Null", "NULL" -> NullNode.instance;
      case "y", "Y", "yes", "Yes", "YES", "true", "True", "TRUE", "on", "On", "ON" ->
          BooleanNode.TRUE;
      case "n", "N", "no", "No", "NO", "false", "False", "FALSE", "off", "Off", "OFF" ->
          BooleanNode.FALSE;
      default -> {
        boolean numeric =
            "+-.0123456789".indexOf(text.charAt(0)) >= 0 && text.length() <= MAX_NUMBER;
        JsonNode number = numeric ? number(text.replace("_", "")) : null;
        yield number != null ? number : TextNode.valueOf(text);
      }
    };
  }

  /** Null for a tag of someone's own, or a value that is not what its tag says. */
  static @Nullable JsonNode tagged(String tag, String text) {
    JsonNode bare = plain(text);
    return switch (tag) {
      case "!!str", "!!timestamp" -> TextNode.valueOf(text);
      case "!!int", "!!float" -> bare.isNumber() ? bare : null;
      case "!!bool" -> bare.isBoolean() ? bare : null;
      case "!!null" -> bare.isNull() ? bare : null;
      case "!!binary" -> decoded(text);
      default -> null;
    };
  }

  private static @Nullable JsonNode decoded(String base64) {
    try {
      return TextNode.valueOf(new String(Base64.getMimeDecoder().decode(base64), UTF_8));
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }

  private static @Nullable JsonNode number(String text) {
    Matcher integer = INTEGER.matcher(text);
    if (integer.matches()) {
      int group = 2;
      while (integer.group(group) == null) {
        group++;
      }
      BigInteger value =
          new BigInteger(integer.group(1) + integer.group(group), RADIX_OF_GROUP[group]);
      if (value.bitLength() < Long.SIZE) {
        return whole(value.longValue());
      }
    }
    double value = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    if (!Double.isFinite(value)) {
      return null;
    }
    // kubectl sends 1.0 and 1e3 to the server as whole numbers.
    return value == Math.rint(value) && Math.abs(value) < 0x1p63
        ? whole((long) value)
        : DoubleNode.valueOf(value);
  }

  private static JsonNode whole(long value) {
    return value == (int) value ? IntNode.valueOf((int) value) : LongNode.valueOf(value);
  }
}
