package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** {@code detent resume}. */
@CommandLine.Command(
    name = "resume",
    description = {
      "Let a paused JobConfig fire again.",
      "The slots that it missed stay skipped; backfill runs them."
    },
    footer = {"  detent resume backup"})
public final class ResumeCommand extends ClientCommand {
  @CommandLine.Parameters(arity = "1..*", paramLabel = "NAME", description = "JobConfigs.")
  List<String> words = new ArrayList<>();

  @Override
  int run(Client client) throws Failure {
    return each(
        targets(words),
        target -> {
          Key key = jobConfigKey(target);
          CommandReply reply =
              order(client, Route.jobConfig(key).then("resume"), Command.Resume::new);
          return Optional.of(
              line(
                  Kind.JOBCONFIG,
                  key,
                  reply.message()
                      + (reply.nextSlot() == null ? "" : "; next slot " + reply.nextSlot())));
        });
  }
}
