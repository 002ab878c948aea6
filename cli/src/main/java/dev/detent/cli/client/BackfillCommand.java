package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Times;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Command;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** {@code detent backfill}. */
@CommandLine.Command(
    name = "backfill",
    description = {
      "Start a Job for each past slot in a range, both ends included.",
      "A date, or a time with no offset, is read in the schedule's time zone."
    },
    footer = {
      "  detent backfill report --from 2027-01-04 --to 2027-01-06",
      "  detent backfill report --from 2027-01-31T02:00:00Z --to now"
    })
public final class BackfillCommand extends ClientCommand {
  @CommandLine.Parameters(
      arity = "1..2",
      paramLabel = "NAME",
      hideParamSyntax = true,
      description = "A JobConfig.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "A time, or a date from its start.")
  String from = "";

  @CommandLine.Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      description = "A time, a date to its end, or now.")
  String to = "";

  @Override
  int run(Client client) throws Failure {
    Key key = jobConfigKey(onlyTarget(words));
    ZoneId zone = zoneOf(client.get(Route.jobConfig(key), JobConfigDetail.class));
    Instant first = time("--from", from, zone, Times.Edge.START);
    Instant last = time("--to", to, zone, Times.Edge.END);
    CommandReply reply =
        order(
            client,
            Route.jobConfig(key).then("backfill"),
            id -> new Command.Backfill(id, first, last));
    say(Kind.JOBCONFIG, key, reply.message());
    reply.jobs().forEach(job -> say(Kind.JOB, new Key(key.namespace(), job), "created"));
    return 0;
  }
}
