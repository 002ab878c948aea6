package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Times;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.JobPhase;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent run}. */
@CommandLine.Command(
    name = "run",
    description = "Start one Job of a JobConfig, outside its schedule.",
    footer = {
      "  detent run report --option region=us --wait",
      "  detent run report --at 2027-01-31T18:00:00Z"
    })
public final class RunCommand extends ClientCommand {
  @CommandLine.Parameters(
      arity = "1..2",
      paramLabel = "NAME",
      hideParamSyntax = true,
      description = "A JobConfig.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "A value for one of its options. Repeatable.")
  Map<String, String> options = new LinkedHashMap<>();

  @CommandLine.Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Start no sooner than this.")
  @Nullable String at;

  @CommandLine.Option(
      names = "--wait",
      description =
          "Print its output, and exit with 0 only if it succeeds. Ctrl-C leaves it running.")
  boolean waiting;

  @Override
  int run(Client client) throws Failure {
    Key key = jobConfigKey(onlyTarget(words));
    Instant startAfter =
        at == null
            ? null
            : time(
                "--at",
                at,
                zoneOf(client.get(Route.jobConfig(key), JobConfigDetail.class)),
                Times.Edge.START);
    // Opened before the Job exists, which may be over and forgotten before it could be asked for.
    Watch watch = waiting ? new Watch(client, key.namespace(), key.name(), null) : null;
    CommandReply reply =
        order(
            client,
            Route.jobConfig(key).then("run"),
            id ->
                new Command.Run(
                    id,
                    null,
                    Map.of(),
                    options,
                    Map.of(),
                    startAfter,
                    null,
                    null,
                    Map.of(),
                    Map.of(),
                    null));
    Key job = new Key(key.namespace(), reply.jobs().get(0));
    String state = reply.repeated() ? "created" : reply.message().replace(" " + job.name(), "");
    if (watch == null) {
      say(Kind.JOB, job, state);
      return 0;
    }
    err().println("job " + job + " " + state);
    return new JobFollower(client, job, key.name(), out(), err()).follow(watch)
            == JobPhase.SUCCEEDED
        ? 0
        : 1;
  }
}
