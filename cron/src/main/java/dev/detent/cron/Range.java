package dev.detent.cron;

import java.util.BitSet;

/** What one item of a field's list comes to: {@code low} to {@code high} in steps. */
record Range(int low, int high, int step) {
  static Range of(int value) {
    return new Range(value, value, 1);
  }

  void addTo(BitSet values) {
    for (int value = low; value <= high; value += step) {
      values.set(value);
    }
  }
}
