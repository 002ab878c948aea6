package dev.detent.cli.terminal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A token given as a flag, or as a file, which other users cannot see in the process list. */
public final class Tokens {
  private Tokens() {}

  /** The file wins when there are both. */
  public static @Nullable String of(@Nullable String token, @Nullable Path file) throws Failure {
    try {
      return file == null ? token : Files.readString(file).strip();
    } catch (IOException e) {
      throw new Failure("Cannot read the token file " + file, e);
    }
  }
}
