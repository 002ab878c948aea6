package dev.detent.cron;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/** English for numbers, lists and durations. */
final class Words {
  private Words() {}

  /** "a", "a and b", "a, b and c". */
  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** The members of a set, with three or more in a row as "a to c". */
  static List<String> runs(BitSet values, IntFunction<String> name) {
    List<String> items = new ArrayList<>();
    int low = values.nextSetBit(0);
    while (low >= 0) {
      int endOfRun = values.nextClearBit(low) - 1;
      int high = endOfRun - low < 2 ? low : endOfRun;
      items.add(high == low ? name.apply(low) : name.apply(low) + " to " + name.apply(high));
      low = values.nextSetBit(high + 1);
    }
    return items;
  }

  static List<String> runs(long bits, IntFunction<String> name) {
    return runs(BitSet.valueOf(new long[] {bits}), name);
  }

  static String ordinal(int number) {
    int digit = number / 10 == 1 ? 0 : number % 10;
    return number
        + switch (digit) {
          case 1 -> "st";
          case 2 -> "nd";
          case 3 -> "rd";
          default -> "th";
        };
  }

  static String duration(Duration duration) {
    List<String> parts = new ArrayList<>();
    add(parts, BigDecimal.valueOf(duration.toHours()), "hour");
    add(parts, BigDecimal.valueOf(duration.toMinutesPart()), "minute");
    add(parts, BigDecimal.valueOf(duration.toNanos() % 60_000_000_000L, 9), "second");
    return list(parts);
  }

  private static void add(List<String> parts, BigDecimal amount, String unit) {
    if (amount.signum() != 0) {
      String number = amount.stripTrailingZeros().toPlainString();
      parts.add(number + " " + unit + (number.equals("1") ? "" : "s"));
    }
  }
}
