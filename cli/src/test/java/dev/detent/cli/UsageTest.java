package dev.detent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class UsageTest {
  @Test
  void everyCommandHasExamplesInItsHelpAndInTheManual() throws IOException {
    String manual = Files.readString(Path.of("../docs/cli.md"));
    for (String name : Commands.NAMES) {
      Run help = Run.of(name, "--help");
      assertThat(help.exitCode()).isZero();
      assertThat(help.out().split("Examples:", -1)[1]).contains("detent " + name);
      assertThat(manual).contains("`" + name);
    }
  }

  @Test
  void theManualNamesEveryFlag() throws IOException {
    String manual = Files.readString(Path.of("../docs/cli.md"));
    for (CommandLine command : Commands.neededFor(List.of()).getSubcommands().values()) {
      command.getCommandSpec().options().stream()
          .filter(flag -> !flag.hidden())
          .forEach(flag -> assertThat(manual).contains(flag.longestName()));
    }
  }

  @Test
  void wrongUsageExitsWithTwoAndPrintsNoResult() {
    for (String line :
        List.of(
            "aply",
            "apply",
            "get",
            "get pods",
            "get jobs -o xml",
            "get jobs a -A",
            "get jobs -n Bad",
            "delete",
            "delete a",
            "run",
            "run A_B",
            "run a --option x",
            "pause job/a",
            "backfill a --from 2027-01-01",
            "events --since soon",
            "events -w --until now",
            "next 0 9 * * *",
            "next @daily -c 0",
            "get jobs -s ftp://a",
            "completion fish")) {
      Run run = Run.of(line.split(" ", -1));
      assertThat(run.exitCode()).as(line).isEqualTo(2);
      assertThat(run.out()).as(line).isEmpty();
      assertThat(run.err()).as(line).contains("--help").hasLineCount(2);
    }
  }

  @Test
  void aMisspeltCommandGetsTheNearestOne() {
    assertThat(Run.of("aply").err()).contains("Did you mean apply?");
  }

  @Test
  void flagsMayComeBeforeTheCommand() {
    assertThat(Commands.commandFirst(List.of("-n", "dev", "-A", "get", "jobs")))
        .containsExactly("get", "-n", "dev", "-A", "jobs");
    assertThat(Run.of("help", "logs").out()).startsWith("Usage: detent logs");
  }

  @Test
  void aVariableStandsInForAFlagOfAService() {
    Map<String, String> environment =
        Map.of(
            "DETENT_PORT",
            "9000",
            "DETENT_ALLOW_PROCESSES",
            "true",
            "DETENT_NAMESPACES",
            "a,b",
            "DETENT_TOKEN",
            "${x}%n",
            "DETENT_THREADS",
            "3");
    CommandLine.Model.CommandSpec executor =
        parse(environment, "executor", "--threads", "2", "--allow-processes");

    assertThat(executor.findOption("--port").<Integer>getValue()).isEqualTo(9000);
    assertThat(executor.findOption("--allow-processes").<Boolean>getValue()).isTrue();
    assertThat(executor.findOption("--namespaces").<List<String>>getValue())
        .containsExactly("a", "b");
    assertThat(executor.findOption("--token").<String>getValue()).isEqualTo("${x}%n");
    assertThat(executor.findOption("--threads").<Integer>getValue()).isEqualTo(2);
  }

  @Test
  void theVariablesThatKubernetesSetsForAServiceAreNotFlags() {
    CommandLine.Model.CommandSpec dev =
        parse(
            Map.of("DETENT_PORT", "tcp://10.0.0.1:80", "DETENT_KAFKA_PORT", "tcp://10.0.0.2:9092"),
            "dev");

    assertThat(dev.findOption("--port").<Integer>getValue()).isEqualTo(8080);
    assertThat(dev.findOption("--kafka-port").<Integer>getValue()).isEqualTo(9092);
  }

  @Test
  void aClientCommandTakesOnlyItsServerAndTokenFromVariables() {
    assertThat(
            parse(Map.of("DETENT_INDEX", "3", "DETENT_ATTEMPT", "2"), "logs", "a")
                .findOption("--index")
                .<Integer>getValue())
        .isNull();
  }

  @Test
  void aBadVariableIsNamedAndATokenIsNeverShown() {
    assertThat(Run.with(Map.of("DETENT_PORT", "eighty"), "scheduler").err())
        .contains("(from DETENT_PORT)");
    assertThat(Run.with(Map.of("DETENT_TOKEN", "s3cret"), "scheduler", "--help").out())
        .doesNotContain("s3cret");
  }

  private static CommandLine.Model.CommandSpec parse(
      Map<String, String> environment, String... args) {
    return Main.parser(List.of(args), new Variables(environment))
        .parseArgs(args)
        .subcommand()
        .commandSpec();
  }
}
