package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/** Recorded cases kept outside the project, in the folder that {@code DETENT_CASES} names. */
public final class Cases {
  private Cases() {}

  /** A file or folder among the cases, if it is there. */
  public static Optional<Path> find(String relativePath) {
    return Optional.ofNullable(System.getenv("DETENT_CASES"))
        .map(folder -> Path.of(folder, relativePath))
        .filter(Files::exists);
  }

  /** A file or folder among the cases. Skips the test if it is not there. */
  public static Path require(String relativePath) {
    return find(relativePath)
        .orElseThrow(
            () -> new TestAbortedException("DETENT_CASES names no folder with " + relativePath));
  }

  /** The objects in a file that holds one on each line. Skips the test if it is not there. */
  public static List<JsonNode> jsonLines(String relativePath) {
    try (MappingIterator<JsonNode> lines =
        new ObjectMapper().readerFor(JsonNode.class).readValues(require(relativePath).toFile())) {
      return lines.readAll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
