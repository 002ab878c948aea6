package dev.detent.e2e.faults;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine;

/** What {@code e2e/faults} runs. */
@CommandLine.Command(
    name = "e2e/faults",
    description =
        "Runs the built Detent under faults, and verifies its guarantees. Exits with 1 at any breach.")
public final class FaultsCommand implements Callable<Integer> {
  @CommandLine.Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the faults and the edits. Default: a random one.")
  long seed = ThreadLocalRandom.current().nextInt(1_000_000);

  @CommandLine.Option(
      names = "--faults",
      paramLabel = "N",
      description =
          "How many; an eighth of them with three brokers. Default: 104, or no limit with --minutes.")
  Integer faults;

  @CommandLine.Option(
      names = "--minutes",
      paramLabel = "N",
      description =
          "Ends the faults after this long. With --faults 0, how long to run undisturbed.")
  Integer minutes;

  @CommandLine.Option(
      names = "--jobconfigs",
      paramLabel = "N",
      description = "From 100 to 4,000. Default: 300.")
  int jobConfigs = 300;

  @CommandLine.Option(
      names = "--takeovers",
      paramLabel = "N",
      description = "How often to time each kind of takeover. Default: 1.")
  int takeovers = 1;

  @CommandLine.Option(
      names = "--burst",
      description = "Instead, time 1,000 Jobs due together beside a full quota.")
  boolean burst;

  @CommandLine.Option(
      names = "--busy",
      description = "Start a short Job at nearly every slot, so that the journals fill in minutes.")
  boolean busy;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  public static void main(String[] args) {
    System.exit(new CommandLine(new FaultsCommand()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    // Fewer may leave a partition with nothing to fire, and more do not fit one page of a list.
    if (jobConfigs < 100 || jobConfigs > 4_000) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "--jobconfigs takes 100 to 4,000.");
    }
    return burst ? burst() : faults();
  }

  private int faults() throws IOException {
    Instant began = Instant.now();
    int count = requireNonNullElse(faults, minutes == null ? 104 : Integer.MAX_VALUE);
    Duration limit =
        minutes != null
            ? Duration.ofMinutes(minutes)
            : count == 0 ? Duration.ZERO : Duration.ofDays(1);
    // Three brokers cost two cores too much to be there throughout.
    int withThree = count / 8;
    Duration limitWithThree = withThree == 0 ? Duration.ZERO : limit.dividedBy(8);
    Figures figures = new Figures();
    FaultRun.run(
        new FaultRun.Plan(
            seed,
            1,
            jobConfigs,
            count - withThree,
            limit.minus(limitWithThree),
            List.of(),
            takeovers,
            busy),
        figures);
    if (withThree > 0) {
      FaultRun.say("With one broker: %s", figures);
      FaultRun.run(
          new FaultRun.Plan(
              seed, 3, jobConfigs, withThree, limitWithThree, FaultRun.WITH_THREE_BROKERS, 0, busy),
          figures);
    }
    System.out.printf(
        "%nSeed %d, %d s: %s%n", seed, Duration.between(began, Instant.now()).toSeconds(), figures);
    return figures.breaches.isEmpty() ? 0 : 1;
  }

  private static int burst() throws IOException {
    try (Installation site = new Installation(1)) {
      Installation.startAndAwait(List.of(site.schedulers.get(0), site.executors.get(0)));
      try (Witness witness = new Witness(site.kafka.bootstrapServers())) {
        List<Duration> delays = Burst.run(site.api, witness);
        System.out.println(Burst.describe(delays));
        return delays.size() == Burst.JOBS ? 0 : 1;
      }
    }
  }
}
