package dev.detent.executor.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One attempt on disk. The folder is made before the process, so an attempt that has one is never
 * started again. One that must wait has a claim instead: the proof that this directory, and so no
 * other, was asked to start it.
 */
record TaskFolder(Path path) {
  static final String CLAIM = ".waiting";

  /** Written by the wrapper. */
  private static final String EXIT = "exit";

  private static final String STARTED = "started";
  private static final String NOTE = "note";

  /** Why an attempt ended, where its exit code does not say. */
  record Note(String reason, @Nullable String message) {}

  boolean exists() {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  boolean claimed() {
    return Files.exists(claimFile());
  }

  void claim() throws IOException {
    Files.write(claimFile(), new byte[0]);
  }

  void dropClaim() throws IOException {
    Files.deleteIfExists(claimFile());
  }

  /** The start marker. Fails if it is there already. */
  void create() throws IOException {
    Files.createDirectory(path);
    dropClaim();
  }

  /** Leads to where a live wrapper writes, which is made anew if it was ours and is gone. */
  void adopt(Path wrapperFolder) throws IOException {
    if (exists()) {
      return;
    }
    if (wrapperFolder.equals(path)) {
      Files.createDirectory(path);
    } else {
      Files.createSymbolicLink(path, wrapperFolder);
    }
  }

  void markStarted() throws IOException {
    Files.write(path.resolve(STARTED), new byte[0]);
  }

  Optional<Instant> startedAt() {
    return modified(path.resolve(STARTED));
  }

  /** Empty until the wrapper has written the whole line. */
  Optional<Integer> exitCode() {
    return text(EXIT)
        .filter(line -> line.matches("[0-9]{1,3}\n"))
        .map(line -> Integer.valueOf(line.strip()));
  }

  Optional<Instant> endedAt() {
    return modified(path.resolve(EXIT)).or(() -> modified(path.resolve(NOTE)));
  }

  Optional<Note> note() {
    return text(NOTE)
        .map(text -> text.split("\n", 2))
        .filter(parts -> parts.length == 2)
        .map(parts -> new Note(parts[0], parts[1]));
  }

  void write(Note note) throws IOException {
    Files.createDirectories(path);
    Files.write(
        path.resolve(NOTE),
        (note.reason() + "\n" + requireNonNullElse(note.message(), "")).getBytes(UTF_8));
  }

  void delete() throws IOException {
    dropClaim();
    if (Files.isDirectory(path)) {
      try (Stream<Path> files = Files.list(path)) {
        for (Path file : files.toList()) {
          Files.deleteIfExists(file);
        }
      }
      Files.deleteIfExists(path.toRealPath());
    }
    Files.deleteIfExists(path);
  }

  static Optional<Instant> modified(Path file) {
    try {
      return Optional.of(
          Files.getLastModifiedTime(file).toInstant().truncatedTo(ChronoUnit.MILLIS));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private Optional<String> text(String name) {
    Path file = path.resolve(name);
    try {
      // Polled for every running task, so the usual answer must not cost an exception.
      return file.toFile().exists() ? Optional.of(Files.readString(file)) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private Path claimFile() {
    return path.resolveSibling(path.getFileName() + CLAIM);
  }
}
