package dev.detent.cli.client;

import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Times;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent describe}. */
@CommandLine.Command(
    name = "describe",
    description =
        "Show a JobConfig or a Job in full: what ran, what was skipped or failed, and why.",
    footer = {
      "  detent describe jobconfig backup",
      "  detent describe backup --slot 2027-01-31T02:00",
      "  detent describe job backup-1801360800"
    })
public final class DescribeCommand extends ClientCommand {
  @CommandLine.Parameters(
      arity = "1..*",
      paramLabel = "[KIND] NAME...",
      hideParamSyntax = true,
      completionCandidates = Kind.Words.class,
      description = "The kind is jobconfig or job.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--slot",
      paramLabel = "TIME",
      description = "Say only what became of this slot, or of a date's slots.")
  @Nullable String slot;

  @Override
  int run(Client client) throws Failure {
    Description description = new Description(client, out());
    List<Target> targets = targets(words);
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      out().print(i == 0 ? "" : "\n\n");
      Optional<JobConfigDetail> config = target.jobConfig(client);
      if (config.isEmpty()) {
        description.of(target.job(client).orElseThrow(target::notFound));
      } else if (slot == null) {
        description.of(config.get());
      } else {
        ZoneId zone = zoneOf(config.get());
        description.ofSlots(
            config.get(),
            time("--slot", slot, zone, Times.Edge.START),
            time("--slot", slot, zone, Times.Edge.END));
      }
    }
    return 0;
  }
}
