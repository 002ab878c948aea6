package dev.detent.e2e.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.detent.e2e.Dev;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import dev.detent.testkit.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchiveTest {
  @TempDir Path folder;

  @Test
  void unpackedElsewhereItKeepsItsDataThroughACrashAndStopsOnCtrlC() throws IOException {
    Distribution detent = unpack();
    Path data = folder.resolve("my data");
    try (Dev dev = Dev.start(detent, data)) {
      detent
          .pipe(
              SharedDev.jobConfig("kept", "@every 1s", "echo still here"),
              "apply",
              "-f",
              "-",
              "--server",
              dev.url())
          .ok();
      dev.process().kill();
    }

    // Both ports differ this time.
    try (Dev dev = Dev.start(detent, data)) {
      dev.process().awaitOutput("\\| still here");
      // A process that a script starts in the background inherits a SIGINT that is ignored.
      dev.process().signal(ignoresInterrupts() ? "TERM" : "INT");

      assertThat(dev.process().awaitExit().exitCode()).isZero();
      assertThat(dev.process().err()).isEqualTo("Stopping...\n");
    }
  }

  @Test
  void aClientCommandLoadsNeitherKafkaNorJetty() {
    String classes =
        Distribution.built()
            .with("DETENT_JAVA_OPTS", "-Xlog:class+load")
            .pipe(
                SharedDev.jobConfig("a", "@daily", "true"),
                "apply",
                "-f",
                "-",
                "-s",
                "127.0.0.1:" + FreePort.find())
            .out();

    assertThat(classes)
        .contains("dev.detent.cli.client.Client ")
        .doesNotContain("org.apache.kafka", "org.eclipse.jetty", "ch.qos.logback");
  }

  @ParameterizedTest
  @CsvSource({"back, backfill", "get jobs -o w, wide", "convert -o j, json"})
  void bashCompletesCommandsAndValues(String typed, String completed) {
    String script =
        """
        %s
        COMP_LINE='detent %s'; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_detent; echo $COMPREPLY
        """
            .formatted(Distribution.built().run("completion", "bash").ok(), typed);

    try (Running bash =
        Running.start(new ProcessBuilder(Tools.require("bash").toString()), script)) {
      assertThat(bash.awaitExit().ok()).isEqualTo(completed + "\n");
    }
  }

  /** Into a path with a space, and reached through a relative link. */
  private Distribution unpack() throws IOException {
    String name = Distribution.built().run("--version").ok().strip().replace(' ', '-');
    Path archive = Distribution.ROOT.resolve("cli/target/" + name + ".tar.gz");
    assumeTrue(Files.exists(archive), "-Dquick builds no archive");
    Path target = Files.createDirectory(folder.resolve("my tools"));
    try (Running tar =
        Running.start(
            new ProcessBuilder(
                Tools.require("tar").toString(),
                "-xzf",
                archive.toString(),
                "-C",
                target.toString()),
            "")) {
      tar.awaitExit().ok();
    }
    assertThat(target.resolve(name + "/examples/hello.yaml")).exists();
    return Distribution.at(
            Files.createSymbolicLink(
                folder.resolve("detent"), Path.of("my tools", name, "bin", "detent")))
        .with("XDG_CACHE_HOME", "/dev/null");
  }

  private static boolean ignoresInterrupts() {
    try (Running shell = Running.start(new ProcessBuilder("sh", "-c", "kill -s INT $$"), "")) {
      return shell.awaitExit().exitCode() == 0;
    }
  }
}
