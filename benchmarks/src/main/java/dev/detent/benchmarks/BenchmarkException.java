package dev.detent.benchmarks;

/** A run cannot give a figure. The message says why, in plain words. */
class BenchmarkException extends RuntimeException {
  BenchmarkException(String message) {
    super(message);
  }
}
