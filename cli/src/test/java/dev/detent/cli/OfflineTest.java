package dev.detent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfflineTest {
  @TempDir Path folder;

  @Test
  void nextPrintsSlotsAndKeepsTheWordsOffStandardOutput() {
    Run run = Run.of("next", "@daily", "--from", "2027-01-01", "--count", "2");

    assertThat(run.out()).isEqualTo("2027-01-02T00:00:00Z\n2027-01-03T00:00:00Z\n");
    assertThat(run.err()).contains("00:00");
  }

  @Test
  void nextShowsLocalTimeAcrossAClockChange() {
    assertThat(
            Run.of("next", "0 9 * * *", "-z", "Europe/Berlin", "--from", "2027-03-27", "-c", "2")
                .out()
                .lines())
        .containsExactly(
            "2027-03-27T08:00:00Z  Sat 2027-03-27 09:00:00 +01:00",
            "2027-03-28T07:00:00Z  Sun 2027-03-28 09:00:00 +02:00");
  }

  @Test
  void nextRefusesABadExpressionWithItsCause() {
    assertThat(Run.of("next", "0 25 * * *")).isEqualTo(new Run(1, "", "hour 25 is outside 0-23\n"));
  }

  @Test
  void validateReportsEveryFaultWithItsFileAndLine() throws IOException {
    String file =
        write(
            "a.yaml",
            Run.jobConfig("one", "0 25 * * *")
                + "---\n"
                + Run.jobConfig("two", "0 9 * * *")
                + "---\n"
                + Run.jobConfig("three", "@daily").replace("schedule", "shedule"));

    Run run = Run.of("validate", "-f", file);

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.out())
        .startsWith("default/two is valid: At 09:00")
        .contains("next slot")
        .hasLineCount(1);
    assertThat(run.err())
        .contains(
            file + ":5: error: spec.schedule.expression: hour 25 is outside 0-23",
            file + ":19: error: spec.shedule",
            "2 manifests refused");
    assertThat(Run.of("validate", "-f", file, "-o", "json").json().findValuesAsText("valid"))
        .containsExactly("false", "true", "false");
  }

  @Test
  void convertingItsOwnOutputChangesNothing() throws IOException {
    for (String format : List.of("yaml", "json")) {
      Run first = Run.of("convert", "-f", "../examples", "-o", format);
      assertThat(first.out()).contains("furiko").doesNotContain("batch/v1");
      assertThat(Run.of("convert", "-f", write("again", first.out()), "-o", format))
          .isEqualTo(new Run(0, first.out(), ""));
    }
  }

  @Test
  void convertKeepsNotesAndFaultsOutOfItsJson() throws IOException {
    String file =
        write(
            "a.yaml",
            "{apiVersion: v1, kind: ConfigMap, metadata: {name: c}}\n---\n"
                + Run.jobConfig("bad", "x")
                + "---\n"
                + Run.jobConfig("good", "@daily"));

    Run run = Run.of("convert", "-f", file, "-o", "json");

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.json().findValuesAsText("name")).containsExactly("good");
    assertThat(run.err()).contains(file + ":1: note:", "error: spec.schedule.expression");
  }

  @Test
  void aDumpWarnsOnceThatTheOriginalsKeepFiring() throws IOException {
    String live =
        Files.readString(Path.of("../examples/cronjob.yaml"))
            .replace("  name: cronjob\n", "  name: NAME\n  uid: 5f0c\n  resourceVersion: '7'\n");

    Run run =
        Run.of(
            "convert",
            "-f",
            write("dump.yaml", live.replace("NAME", "a") + "---\n" + live.replace("NAME", "b")));

    assertThat(run.err()).containsOnlyOnce("the originals keep firing");
  }

  @Test
  void aFolderIsReadInOrderAndItsFoldersOnlyOnRequest() throws IOException {
    write("b.yml", Run.jobConfig("b", "@daily"));
    write("a.yaml", Run.jobConfig("a", "@daily"));
    write("notes.txt", "not a manifest");
    write("sub/c.yaml", Run.jobConfig("c", "@daily"));
    write("..data/a.yaml", Run.jobConfig("a", "@daily"));

    assertThat(
            Run.of("convert", "-o", "json", "-f", folder.toString())
                .json()
                .findValuesAsText("name"))
        .containsExactly("a", "b");
    assertThat(
            Run.of("convert", "-o", "json", "-R", "-f", folder.toString())
                .json()
                .findValuesAsText("name"))
        .containsExactly("a", "b", "c");
  }

  @Test
  void twoManifestsOfOneNameDrawAWarning() throws IOException {
    String first = write("a.yaml", Run.jobConfig("same", "@daily"));

    assertThat(
            Run.of("validate", "-f", first, "-f", write("b.yaml", Run.jobConfig("same", "@hourly")))
                .err())
        .contains("b.yaml:3: warning", first + ":1");
  }

  @Test
  void aMissingOrEmptyFileIsOneSentence() throws IOException {
    assertThat(Run.of("validate", "-f", "../examples", "-f", "nope.yaml"))
        .isEqualTo(new Run(1, "", "Cannot read nope.yaml: there is no such file or directory.\n"));
    assertThat(Run.of("validate", "-f", write("empty.yaml", "# nothing\n")).err())
        .startsWith("There are no manifests in");
  }

  private String write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text).toString();
  }
}
