package dev.detent.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The command behind {@code benchmarks/run}. */
@CommandLine.Command(
    name = "benchmarks/run",
    sortOptions = false,
    usageHelpWidth = 100,
    description = {
      "Starts what a case needs on loopback, runs one system at a time, and prints a table.",
      "",
      "  burst   all jobs are due in the same second (100,000), beside the peers",
      "  steady  jobs are spread over each minute (100,000), beside bare Kafka transactions",
      "  scale   load, idle CPU, CPU per firing and takeover in a 2 GiB heap (1,000,000)",
      "  pods    through the executor to a stand-in API server (10,000), beside a bare client",
      "  share   the share and the CPU of 1, 2 and 4 schedulers (40,000)",
      ""
    })
public final class Main implements Callable<Integer> {
  enum Case {
    BURST(100_000),
    STEADY(100_000),
    SCALE(1_000_000),
    PODS(10_000),
    SHARE(40_000);

    private final int jobs;

    Case(int jobs) {
      this.jobs = jobs;
    }
  }

  @CommandLine.Parameters(paramLabel = "CASE", description = "One of the above.")
  Case chosen = Case.BURST;

  @CommandLine.Option(names = "--jobs", paramLabel = "N", description = "Default: as above.")
  @Nullable Integer jobs;

  @CommandLine.Option(
      names = "--systems",
      paramLabel = "NAME",
      split = ",",
      description =
          "For burst: detent, db-scheduler or quartz. Default: the first two. A peer may have settings, as in quartz:threads=50.")
  @Nullable List<String> systems;

  @CommandLine.Option(
      names = "--try-settings",
      description = "Run each peer under each of several settings, to find its fastest.")
  boolean trySettings;

  @CommandLine.Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Rounds that every system runs before those that count. Default: 1.")
  int warmUp = 1;

  @CommandLine.Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Rounds that count. Default: 3.")
  int rounds = 3;

  @CommandLine.Option(
      names = "--period",
      paramLabel = "SECONDS",
      description =
          "The least time between Detent's rounds. Default: from the size; 60 for steady.")
  @Nullable Integer period;

  @CommandLine.Option(names = "--json", description = "End with one line of JSON, keyed by system.")
  boolean json;

  @CommandLine.Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the lateness as SVG.")
  @Nullable Path chart;

  @CommandLine.Option(
      names = "--jfr",
      paramLabel = "FILE",
      description =
          "Record the scheduler's rounds with Flight Recorder, and a second service's in FILE.2.jfr.")
  @Nullable Path jfr;

  @CommandLine.Option(
      names = "--java-opts",
      paramLabel = "FLAGS",
      description = "More JVM flags for Detent.")
  String javaOptions = "";

  @CommandLine.Option(
      names = "--detent",
      paramLabel = "FILE",
      description = "A distribution's bin/detent. Default: this checkout's.")
  Path detent = Path.of(System.getProperty("detent.checkout", "."), "cli/target/detent/bin/detent");

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  private final CommandLine commandLine =
      new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true);

  public static void main(String[] args) {
    Scratch.removeOnExit();
    System.exit(new Main().run(args));
  }

  int run(String... args) {
    return commandLine.setExecutionExceptionHandler(Main::explain).execute(args);
  }

  private static int explain(
      Exception failure, CommandLine command, CommandLine.ParseResult parsed) {
    if (Scratch.isClosing()) {
      return 1;
    }
    if (failure instanceof BenchmarkException) {
      command.getErr().println(failure.getMessage());
    } else {
      failure.printStackTrace(command.getErr());
    }
    return 1;
  }

  @Override
  public Integer call() throws Exception {
    Plan plan = plan();
    Report report =
        switch (chosen) {
          case BURST -> Burst.run(plan, systems());
          case STEADY -> Steady.run(plan);
          case SCALE -> Scale.run(plan);
          case PODS -> PodCreation.run(plan);
          case SHARE -> Share.run(plan);
        };
    System.out.println(report.table());
    if (json) {
      System.out.println(report.json());
    }
    if (chart != null) {
      Files.writeString(chart, Chart.draw(report));
    }
    return 0;
  }

  private Plan plan() {
    int size = requireNonNullElse(jobs, chosen.jobs);
    require(
        size >= 100 && size <= Workload.MAX_JOBS,
        "--jobs must be from 100 to " + Workload.MAX_JOBS + ".");
    require(rounds >= 1 && rounds <= 20, "--rounds must be from 1 to 20.");
    require(warmUp >= 1 && warmUp <= 20, "--warm-up must be from 1 to 20.");
    int longest = chosen == Case.STEADY ? 60 : 600;
    require(
        period == null || (period >= 2 && period <= longest),
        "--period must be from 2 to " + longest + ".");
    require(
        chosen == Case.BURST || (systems == null && !trySettings),
        "Only burst takes --systems and --try-settings.");
    Stream.of(chart, jfr)
        .filter(Objects::nonNull)
        .forEach(
            file ->
                require(
                    Files.isDirectory(file.toAbsolutePath().resolveSibling(".")),
                    "There is no folder for " + file + "."));
    return new Plan(size, warmUp, rounds, period, detent.toAbsolutePath(), javaOptions, jfr);
  }

  private List<String> systems() {
    List<String> all = new ArrayList<>();
    for (String name : requireNonNullElse(systems, List.of(Burst.DETENT, "db-scheduler"))) {
      try {
        all.addAll(name.equals(Burst.DETENT) ? List.of(name) : expand(name));
      } catch (IllegalArgumentException e) {
        throw new CommandLine.ParameterException(commandLine, "--systems: " + e.getMessage());
      }
    }
    return all.stream().distinct().toList();
  }

  private List<String> expand(String name) {
    PeerSettings settings = PeerSettings.parse(name);
    return trySettings ? settings.candidates() : List.of(name);
  }

  private void require(boolean condition, String message) {
    if (!condition) {
      throw new CommandLine.ParameterException(commandLine, message);
    }
  }
}
