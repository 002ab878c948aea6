package dev.detent.cron;

import static java.nio.charset.StandardCharsets.UTF_8;

import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;

/** The values of {@code H} in one field of one JobConfig. They are the ones that Furiko gives. */
final class Hash {
  /** The pure Java one: the others load native code or use Unsafe, which newer JDKs warn of. */
  private static final XXHash64 XXH64 = XXHashFactory.safeInstance().hash64();

  /** The last day that every month has. */
  private static final int LAST_COMMON_DAY = 28;

  private final Field field;
  private final long hash;

  Hash(String name, Field field) {
    byte[] key = (name + ":" + field.label).getBytes(UTF_8);
    this.field = field;
    this.hash = XXH64.hash(key, 0, key.length, 0);
  }

  /** {@code H}. */
  Range anywhere() {
    return within(field.min, field == Field.DAY_OF_MONTH ? LAST_COMMON_DAY : field.max);
  }

  /** {@code H(low-high)}. */
  Range within(int low, int high) {
    return Range.of(pick(low, high));
  }

  /** {@code H/step}. Furiko refuses a start of day or month 0; the steps after it will do. */
  Range stepping(int step) {
    int start = pick(0, step - 1);
    return new Range(start < field.min ? step : start, field.max, step);
  }

  /** {@code H(low-high)/step}. Furiko refuses a start past the end; one value within will do. */
  Range steppingWithin(int low, int high, int step) {
    int start = low + pick(0, step - 1);
    return start > high ? within(low, high) : new Range(start, high, step);
  }

  private int pick(int low, int high) {
    return low + Math.floorMod(hash, high - low + 1);
  }
}
