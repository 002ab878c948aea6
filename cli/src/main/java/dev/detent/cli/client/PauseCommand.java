package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent pause}. */
@CommandLine.Command(
    name = "pause",
    description = {
      "Skip a JobConfig's slots until it is resumed.",
      "Running Jobs go on, run still works, and applying its manifest again does not undo it."
    },
    footer = {"  detent pause backup --note 'database migration, until Friday'"})
public final class PauseCommand extends ClientCommand {
  @CommandLine.Parameters(arity = "1..*", paramLabel = "NAME", description = "JobConfigs.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--note",
      paramLabel = "TEXT",
      description = "Why, for whoever finds it paused.")
  @Nullable String note;

  @Override
  int run(Client client) throws Failure {
    return each(
        targets(words),
        target -> {
          Key key = jobConfigKey(target);
          CommandReply reply =
              order(client, Route.jobConfig(key).then("pause"), id -> new Command.Pause(id, note));
          return Optional.of(line(Kind.JOBCONFIG, key, reply.message()));
        });
  }
}
