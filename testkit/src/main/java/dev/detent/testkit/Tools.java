package dev.detent.testkit;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.opentest4j.TestAbortedException;

/** Programs that some tests need beyond a JDK. */
public final class Tools {
  private Tools() {}

  /** Where the program is on the {@code PATH}. Skips the test if it is not installed. */
  public static Path require(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst()
        .orElseThrow(() -> new TestAbortedException(program + " is not on the PATH"));
  }
}
