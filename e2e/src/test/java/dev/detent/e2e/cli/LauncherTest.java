package dev.detent.e2e.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checkout's {@code ./detent}, in a small checkout whose {@code mvn} is a script. */
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo noise; echo built >>builds.log
      grep -q broken cli/src/main/version && { echo 'does not compile'; exit 1; }
      rm -rf cli/target; mkdir -p cli/target/detent/bin cli/target/detent/lib
      sleep 0.3
      cp cli/src/main/version cli/target/detent/lib
      cp cli/src/dist/detent cli/target/detent/bin
      """;

  /** As dev, it reads its library again when it is stopped. */
  private static final String PRODUCT =
      """
      #!/bin/sh
      say() { echo "$(cat "$(dirname "$0")/../lib/version") $1"; }
      trap 'say stopped; exit' TERM
      say "$1"
      while [ "$1" = dev ]; do sleep 0.1; done
      """;

  @TempDir Path folder;
  private Path checkout;
  private Distribution detent;

  @BeforeEach
  void layOutACheckout() throws IOException {
    checkout = folder.resolve("a checkout");
    write("detent", Files.readString(Distribution.ROOT.resolve("detent")));
    write("tools/mvn", MAVEN);
    write("cli/src/dist/detent", PRODUCT);
    write("cli/src/main/version", "one");
    write("cli/pom.xml", "");
    write("pom.xml", "");
    detent =
        Distribution.at(
                Files.createSymbolicLink(folder.resolve("link"), checkout.resolve("detent")))
            .with("PATH", checkout.resolve("tools") + ":" + System.getenv("PATH"));
  }

  @Test
  void twoAtOnceBuildOnceAndKeepTheBuildOffStandardOutput() throws IOException {
    try (Running first = detent.start("a b");
        Running second = detent.start("c")) {
      assertThat(first.awaitExit().ok()).isEqualTo("one a b\n");
      assertThat(second.awaitExit().ok()).isEqualTo("one c\n");
    }
    assertThat(detent.run("d")).isEqualTo(new Distribution.Result(0, "one d\n", ""));
    assertThat(Files.readAllLines(checkout.resolve("builds.log"))).hasSize(1);
  }

  @Test
  void rebuildingLeavesARunningServiceItsOwnFiles() throws IOException {
    try (Running dev = detent.start("dev")) {
      dev.awaitOutput("one dev");
      for (String version : List.of("two", "three", "four")) {
        edit(version);
        assertThat(detent.run("x").ok()).isEqualTo(version + " x\n");
      }
      assertThat(dev.stop().out()).endsWith("one stopped\n");
    }
    try (Stream<Path> builds = Files.list(checkout.resolve(".detent/builds"))) {
      assertThat(builds.filter(path -> path.getFileName().toString().startsWith("build-")))
          .hasSize(3);
    }
  }

  @Test
  void aFailedBuildShowsWhyAndRunsNothingOld() throws IOException {
    detent.run("x").ok();
    edit("broken");

    Distribution.Result result = detent.run("x");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("does not compile");
  }

  private void edit(String version) throws IOException {
    Path source = checkout.resolve("cli/src/main/version");
    FileTime built = Files.getLastModifiedTime(checkout.resolve("cli/target/detent/lib"));
    await()
        .pollInterval(Duration.ofMillis(10))
        .until(
            () ->
                Files.getLastModifiedTime(Files.writeString(source, version)).compareTo(built) > 0);
  }

  private void write(String name, String text) throws IOException {
    Path file = checkout.resolve(name);
    Files.createDirectories(file.getParent());
    Files.setPosixFilePermissions(
        Files.writeString(file, text), PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
