package dev.detent.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.message.TaskStatus;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** {@code detent logs}. */
@CommandLine.Command(
    name = "logs",
    description = {
      "Print the output of a Job, or of a JobConfig's latest Job.",
      "Once its Pod is gone, only the last lines are left."
    },
    footer = {"  detent logs backup -f", "  detent logs backup-1801360800 --attempt 1 --tail 50"})
public final class LogsCommand extends ClientCommand {
  private static final Duration RETRY = Duration.ofMillis(300);

  @CommandLine.Parameters(
      arity = "1..2",
      paramLabel = "NAME",
      hideParamSyntax = true,
      description = "A Job or a JobConfig.")
  List<String> words = new ArrayList<>();

  @CommandLine.Option(
      names = {"-f", "--follow"},
      description = "Wait for the task to start, and print until it ends.")
  boolean follow;

  @CommandLine.Option(names = "--tail", paramLabel = "N", description = "Only the last lines.")
  @Nullable Integer tail;

  @CommandLine.Option(
      names = "--attempt",
      paramLabel = "N",
      description = "From 1. Default: the latest.")
  @Nullable Integer attempt;

  @CommandLine.Option(
      names = "--index",
      paramLabel = "N",
      description = "Of a parallel Job, from 0. Default: a failed one, or else the first.")
  @Nullable Integer index;

  @CommandLine.Option(
      names = {"-c", "--container"},
      paramLabel = "NAME",
      description = "Default: the first.")
  @Nullable String container;

  @Override
  int run(Client client) throws Failure {
    Job job = choose(client, onlyTarget(words));
    Route route =
        Route.under(job, "logs")
            .with("follow", follow)
            .with("tailLines", tail)
            .with("attempt", attempt)
            .with("index", index)
            .with("container", container);
    HttpURLConnection reply = open(client, route);
    String task = Printable.line(String.valueOf(reply.getHeaderField(Api.LOG_TASK_HEADER)));
    if ("saved".equals(reply.getHeaderField(Api.LOG_SOURCE_HEADER))) {
      err().println("These are the last lines of " + task + "; no more of its output is left.");
    } else if (job.tasks().size() > 1 && attempt == null && index == null) {
      err()
          .println(
              "This is the output of " + task + "; --attempt and --index choose another task.");
    }
    copy(client, reply, out());
    return 0;
  }

  /** Passes the output on as it comes, and as it is. */
  static void copy(Client client, HttpURLConnection reply, PrintWriter out) throws Failure {
    try (Reader in = new InputStreamReader(reply.getInputStream(), UTF_8)) {
      char[] buffer = new char[8192];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        out.write(buffer, 0, count);
        // This flushes too.
        if (out.checkError()) {
          return;
        }
      }
    } catch (IOException e) {
      throw client.lost(e);
    }
  }

  private HttpURLConnection open(Client client, Route route) throws Failure {
    for (int tries = 1; ; tries++) {
      try {
        return client.stream(route, follow);
      } catch (Refused refused) {
        if (refused.status() != 409 || !follow) {
          throw refused;
        }
        if (tries == 5) {
          err().println(Printable.line(refused.lines().get(0).replaceFirst("^error", "Waiting")));
        }
        Client.pause(RETRY);
      }
    }
  }

  private Job choose(Client client, Target target) throws Failure {
    Optional<JobConfigDetail> config = target.jobConfig(client);
    if (config.isEmpty()) {
      return target.job(client).orElseThrow(target::notFound);
    }
    return config.get().jobs().stream()
        .filter(
            job ->
                follow
                    || !job.tasks().stream()
                        .allMatch(task -> task.phase() == TaskStatus.Phase.PENDING))
        .max(Comparator.comparing(job -> requireNonNullElse(job.startedAt(), Instant.MIN)))
        .orElseThrow(
            () ->
                new Failure(
                    "error: "
                        + target.key()
                        + " has no Job with output; see 'detent describe "
                        + target.key()
                        + "'"));
  }
}
