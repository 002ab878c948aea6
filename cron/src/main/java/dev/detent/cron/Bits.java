package dev.detent.cron;

/** Sets of small numbers, held as the bits of a long. */
final class Bits {
  private Bits() {}

  static boolean has(long bits, int value) {
    return (bits >>> value & 1) != 0;
  }

  /** The least member that is at least {@code from}, or 64. */
  static int firstFrom(long bits, int from) {
    return Long.numberOfTrailingZeros(bits & (-1L << from));
  }

  /** From {@code low} to {@code high}, both included. */
  static long range(int low, int high) {
    return (-1L << low) & (-1L >>> (63 - high));
  }
}
