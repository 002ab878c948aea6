package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.Job;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.message.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** {@code detent kill}. */
@CommandLine.Command(
    name = "kill",
    description = {
      "End a Job, or every running and queued Job of a JobConfig.",
      "It returns once the order is taken; tasks get their grace period."
    },
    footer = {"  detent kill backup-1801360800", "  detent kill jobconfig backup"})
public final class KillCommand extends ClientCommand {
  @CommandLine.Parameters(
      arity = "1..*",
      paramLabel = "[KIND] NAME...",
      hideParamSyntax = true,
      completionCandidates = Kind.Words.class,
      description = "The kind is job or jobconfig.")
  List<String> words = new ArrayList<>();

  @Override
  int run(Client client) throws Failure {
    return each(targets(words), target -> Optional.of(kill(client, target).message()));
  }

  private CommandReply kill(Client client, Target target) throws Failure {
    Optional<Job> job = target.job(client);
    if (job.isEmpty() && target.jobConfig(client).isEmpty()) {
      throw target.notFound();
    }
    Route route =
        job.isPresent()
            ? Route.under(job.get(), "kill")
            : Route.jobConfig(target.key()).then("kill");
    return order(client, route, id -> new Command.Kill(id, null));
  }
}
