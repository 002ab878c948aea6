package dev.detent.benchmarks;

import java.time.LocalTime;
import java.time.ZoneId;

/** What a run is doing, on standard error. */
final class Progress {
  private Progress() {}

  static void say(String line) {
    System.err.printf("%tT %s%n", LocalTime.now(ZoneId.systemDefault()), line);
  }
}
