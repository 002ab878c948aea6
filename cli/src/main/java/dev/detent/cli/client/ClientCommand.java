package dev.detent.cli.client;

import dev.detent.api.model.CommandReply;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.manifests.NamespaceFlag;
import dev.detent.cli.terminal.BaseCommand;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.TimeZones;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.message.Command;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A command that names things on a server. */
abstract class ClientCommand extends BaseCommand {
  @CommandLine.Mixin final NamespaceFlag namespace = new NamespaceFlag();
  @CommandLine.Mixin private final ServerFlags server = new ServerFlags();

  abstract int run(Client client) throws Failure;

  @Override
  public final Integer call() throws Failure {
    return run(server.connect(err()));
  }

  /** Reads {@code [KIND] NAME...}. A kind's word alone is a name. */
  final List<Target> targets(List<String> words) {
    Kind kind = words.size() > 1 ? Kind.of(words.get(0)).orElse(null) : null;
    return targets(kind, words.subList(kind == null ? 0 : 1, words.size()));
  }

  final List<Target> targets(@Nullable Kind kind, List<String> names) {
    return names.stream()
        .map(
            name ->
                Target.parse(name, kind, namespace.orDefault())
                    .orElseThrow(
                        () ->
                            wrongUsage(
                                Texts.quote(name)
                                    + " is not a name, which has lower-case letters, digits, dashes and dots.")))
        .toList();
  }

  final Target onlyTarget(List<String> words) {
    List<Target> targets = targets(words);
    if (targets.size() != 1) {
      throw wrongUsage("Give one name.");
    }
    return targets.get(0);
  }

  /** For the commands that only a JobConfig takes. */
  final Key jobConfigKey(Target target) {
    if (target.kind() == Kind.JOB) {
      throw wrongUsage(spec().name() + " takes a JobConfig, not a Job.");
    }
    return target.key();
  }

  final int each(List<Target> targets, Several.Action action) throws Failure {
    return new Several(out(), err()).each(targets, action);
  }

  /** Sends a command under a fresh id, which every retry repeats. */
  final CommandReply order(Client client, Route route, Function<String, Command> command)
      throws Failure {
    CommandReply reply =
        client.post(
            route, Json.bytes(command.apply(UUID.randomUUID().toString())), CommandReply.class);
    reply.warnings().forEach(warning -> err().println(Printable.line("warning: " + warning)));
    return reply;
  }

  final void say(Kind kind, Key key, String what) {
    out().println(Printable.line(line(kind, key, what)));
  }

  static String line(Kind kind, Key key, String what) {
    return kind.word() + " " + key + " " + what;
  }

  /** A time with no offset is read in the time zone of the JobConfig's schedule. */
  static ZoneId zoneOf(JobConfigDetail config) throws Failure {
    ScheduleSpec schedule = config.status().schedule();
    try {
      return schedule == null ? ZoneOffset.UTC : TimeZones.parse(schedule.timeZone());
    } catch (ScheduleException e) {
      throw new Failure("This Java does not know the schedule's time zone", e);
    }
  }
}
