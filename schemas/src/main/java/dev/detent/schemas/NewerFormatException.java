package dev.detent.schemas;

/**
 * A later release wrote this value. Skipping or overwriting it would lose data, so services stop.
 */
public final class NewerFormatException extends RuntimeException {
  public NewerFormatException(String what, int found, int known) {
    super(
        "Found a stored %s of format version %d, and this release reads up to version %d: run the newer Detent that wrote it."
            .formatted(what, found, known));
  }
}
