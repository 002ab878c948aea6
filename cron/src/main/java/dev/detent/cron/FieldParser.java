package dev.detent.cron;

import static dev.detent.cron.Field.LATE_SUNDAY;
import static dev.detent.cron.ScheduleException.quote;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the items that all fields share: stars, values, ranges, steps and {@code H}.
 *
 * @param anyStep whether a step may exceed its field, as Kubernetes allows in five fields
 */
record FieldParser(Field field, String name, boolean anyStep) {
  private static final String STAR = "\\*\\*?|\\?\\??";
  private static final Pattern OPEN = Pattern.compile(STAR + "|");
  private static final Pattern EVERY = Pattern.compile("(" + STAR + ")|(" + STAR + "|)/\\+?0*1");
  private static final Pattern BOUNDS = Pattern.compile("([^-]+)-([^-]+)");
  private static final Pattern HASH = Pattern.compile("[Hh](?:\\(([^-]+)-([^-]+)\\))?");
  private static final int MAX_STEP = 59;

  /** Whether an item is a star with no step, or with a step of 1. */
  static boolean isEveryValue(String item) {
    return EVERY.matcher(item).matches();
  }

  /** Whether an item is a star, with any step or none. */
  static boolean isStar(String item) {
    return OPEN.matcher(beforeStep(item)).matches();
  }

  /** The items of a list. Empty ones are dropped, as in Kubernetes and Furiko. */
  List<String> items(String text) throws ScheduleException {
    List<String> items = Arrays.stream(text.split(",")).filter(item -> !item.isEmpty()).toList();
    if (items.isEmpty()) {
      throw field.refusal(quote(text) + " lists no value");
    }
    return items;
  }

  BitSet values(List<String> items) throws ScheduleException {
    BitSet values = new BitSet();
    for (String item : items) {
      range(item).addTo(values);
    }
    if (field == Field.DAY_OF_WEEK && values.get(LATE_SUNDAY)) {
      values.clear(LATE_SUNDAY);
      values.set(0);
    }
    return values;
  }

  /** The values as {@link Bits}, for every field but the year. */
  long bits(String text) throws ScheduleException {
    return values(items(text)).toLongArray()[0];
  }

  private Range range(String item) throws ScheduleException {
    String base = beforeStep(item);
    boolean stepped = base.length() < item.length();
    if (base.startsWith("H") || base.startsWith("h")) {
      return hashed(item, base, stepped);
    }
    int step = stepped ? step(item, anyStep) : 1;
    if (isStar(item)) {
      return new Range(field.min, field.max, step);
    }
    Matcher bounds = BOUNDS.matcher(base);
    if (!bounds.matches()) {
      int value = earlySunday(field.value(base));
      return new Range(value, stepped ? field.max : value, step);
    }
    int start = field.value(bounds.group(1));
    int low = earlySunday(start);
    int end = field.value(bounds.group(2));
    // 0-7 is the whole week, but 7-7 is one day.
    int high = start == low ? end : earlySunday(end);
    return new Range(low, ordered(item, low, high), step);
  }

  private Range hashed(String item, String base, boolean stepped) throws ScheduleException {
    Matcher form = HASH.matcher(base);
    if (!form.matches()) {
      throw field.refusal(quote(item) + " is not H, H/n, H(a-b) or H(a-b)/n");
    }
    Hash hash = new Hash(name, field);
    if (form.group(1) == null) {
      if (stepped && field == Field.YEAR) {
        throw field.refusal(quote(item) + " needs a range, as in H(2030-2040)/2");
      }
      return stepped ? hash.stepping(step(item, false)) : hash.anywhere();
    }
    int low = earlySunday(field.value(form.group(1)));
    int high = earlySunday(field.value(form.group(2)));
    if (!stepped) {
      return hash.within(low, ordered(item, low, high));
    }
    // Furiko's values are kept, though they stop at Saturday where the range ends on Sunday.
    int end = field == Field.DAY_OF_WEEK && high == 0 ? field.max : high;
    return hash.steppingWithin(low, ordered(item, low, end), step(item, false));
  }

  /** The end of a range, with a closing Sunday moved to the end of the week. */
  private int ordered(String item, int low, int high) throws ScheduleException {
    if (low <= high) {
      return high;
    }
    if (field == Field.DAY_OF_WEEK && high == 0) {
      return LATE_SUNDAY;
    }
    throw field.refusal(
        "range %s runs backwards; to wrap around, write %d-%d,%d-%d"
            .formatted(quote(item), low, field.max, field.min, high));
  }

  private int step(String item, boolean unlimited) throws ScheduleException {
    String text = item.substring(item.indexOf('/') + 1);
    long step = Field.isNumber(text) ? Long.parseLong(text) : 0;
    if (step == 0) {
      throw field.refusal(quote(item) + " needs a step of 1 or more after the slash");
    }
    int limit = Math.min(field.max, MAX_STEP);
    if (step > limit && !unlimited) {
      throw field.refusal("step " + step + " is outside 1-" + limit);
    }
    return (int) Math.min(step, field.max + 1);
  }

  private int earlySunday(int value) {
    return field == Field.DAY_OF_WEEK && value == LATE_SUNDAY ? 0 : value;
  }

  private static String beforeStep(String item) {
    int slash = item.indexOf('/');
    return slash < 0 ? item : item.substring(0, slash);
  }
}
