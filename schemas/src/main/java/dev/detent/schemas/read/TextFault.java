package dev.detent.schemas.read;

import dev.detent.schemas.Problem;

/** A fault after which the rest of a section cannot be read soundly. */
final class TextFault extends RuntimeException {
  private final Problem problem;

  TextFault(String cause, int line) {
    // Unchecked, because it passes through two parsers; it needs no trace.
    super(cause, null, false, false);
    this.problem = new Problem("", cause, line);
  }

  Problem problem() {
    return problem;
  }
}
