package dev.detent.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** Ends a command with exit code 1, and with plain sentences instead of a stack trace. */
public class Failure extends Exception {
  private final List<String> lines;

  public Failure(String sentence) {
    this(List.of(sentence));
  }

  public Failure(List<String> lines) {
    super(String.join("\n", lines));
    this.lines = List.copyOf(lines);
  }

  /** Gives, for example, "Cannot read a.yaml: there is no such file." */
  public Failure(String attempt, Exception cause) {
    this(attempt + ": " + reason(cause).replaceFirst("\\.$", "") + ".");
    initCause(cause);
  }

  public final List<String> lines() {
    return lines;
  }

  private static String reason(Exception cause) {
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException file) {
      return file.getFile() + " is in the way";
    }
    if (cause instanceof FileSystemException file && file.getReason() != null) {
      return file.getReason();
    }
    return requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
  }
}
