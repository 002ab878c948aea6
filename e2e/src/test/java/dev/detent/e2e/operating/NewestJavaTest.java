package dev.detent.e2e.operating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewestJavaTest {
  @Test
  void unpackedElsewhereItRunsDevOnTheNewestJavaHereWithNoWarning(@TempDir Path folder)
      throws Exception {
    Optional<Path> archive = find(Distribution.ROOT.resolve("cli/target"), "detent-.*\\.tar\\.gz");
    assumeTrue(archive.isPresent(), "there is no archive: mvn verify builds it first");
    Outside.run(Outside.tool("tar", "-xzf", archive.get().toString(), "-C", folder.toString()))
        .ok();
    Path home = find(folder, "detent.*").orElseThrow();
    Distribution detent =
        Distribution.at(home.resolve("bin/detent")).with("JAVA_HOME", newestJava().toString());

    try (Dev dev =
        Dev.start(
            detent, folder.resolve("data"), "-f", home.resolve("examples/hello.yaml").toString())) {
      dev.process().awaitOutput("Succeeded");
      assertThat(dev.process().err()).isEmpty();
      assertThat(Prometheus.checkedMetrics(dev.port()))
          .contains("service=\"scheduler\"", "service=\"executor\"");
    }
  }

  private static Optional<Path> find(Path folder, String name) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.getFileName().toString().matches(name)).findFirst();
    }
  }

  /** Among those installed beside the one that runs the tests, since each release warns of more. */
  private static Path newestJava() throws IOException {
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      return homes
          .filter(home -> Files.isExecutable(home.resolve("bin/java")))
          .max(Comparator.comparingInt(NewestJavaTest::release))
          .orElseThrow();
    }
  }

  private static int release(Path home) {
    try {
      Matcher version =
          Pattern.compile("JAVA_VERSION=\"(\\d+)")
              .matcher(Files.readString(home.resolve("release")));
      return version.find() ? Integer.parseInt(version.group(1)) : 0;
    } catch (IOException unknown) {
      return 0;
    }
  }
}
