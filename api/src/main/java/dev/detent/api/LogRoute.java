package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.api.model.Job;
import dev.detent.schemas.Key;
import dev.detent.schemas.Texts;
import dev.detent.schemas.message.TaskStatus;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives a task's output: from its executor if that still has it, or else its saved last lines. */
final class LogRoute {
  // The executor may have to ask Kubernetes, and the saved lines are there to fall back on.
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final int MAX_ERROR_BYTES = 8192;

  private final JobFinder jobs;
  private final Peers peers;
  private final Streams streams;

  LogRoute(JobFinder jobs, Peers peers, Streams streams) {
    this.jobs = jobs;
    this.peers = peers;
    this.streams = streams;
  }

  void addTo(Routes routes) {
    routes.get(Routes.JOB + "/logs", this::logs);
  }

  private void logs(Call call) throws InterruptedException {
    Query.Found found = jobs.find(call);
    Job job = found.job();
    TaskStatus task = choose(call, job);
    TaskOutput.Request request = request(call, job, task);
    call.context().header(Api.LOG_TASK_HEADER, task.name());
    try (Streams.Open stream = streams.open(call)) {
      InputStream live = live(found.executor(), request);
      call.context().header(Api.LOG_SOURCE_HEADER, "live");
      stream.copy(live);
    } catch (IOException e) {
      // The saved lines may be another container's.
      if (!task.phase().ended() || request.container() != null) {
        throw task.phase() == TaskStatus.Phase.PENDING
            ? new Failure(409, task.name() + " has not started yet" + because(task.reason()))
            : new Failure(
                502, "cannot read the output of " + task.name() + because(e.getMessage()));
      }
      call.context().header(Api.LOG_SOURCE_HEADER, "saved");
      String saved = tail(requireNonNullElse(task.output(), ""), request.tailLines());
      call.reply(Call.TEXT, saved.getBytes(UTF_8));
    }
  }

  /** The latest attempt; among the indexes, a failed one before the lowest. */
  private static TaskStatus choose(Call call, Job job) {
    int index = call.number("index", 0, Integer.MAX_VALUE, -1);
    int attempt = call.number("attempt", 1, Integer.MAX_VALUE, -1);
    if (job.tasks().isEmpty()) {
      throw job.phase().finished()
          ? new Failure(404, "no task of " + job.name() + " is on record" + because(job.message()))
          : new Failure(409, job.name() + " has not started a task yet");
    }
    return job.tasks().stream()
        .filter(task -> index < 0 || task.index() == index)
        .filter(task -> attempt < 0 || task.attempt() == attempt)
        .max(
            Comparator.comparingInt(TaskStatus::attempt)
                .thenComparing(task -> task.phase() == TaskStatus.Phase.FAILED)
                .thenComparingInt(task -> -task.index()))
        .orElseThrow(
            () ->
                new Failure(
                    404,
                    "%s has no such task on record; it has %s"
                        .formatted(
                            job.name(),
                            job.tasks().stream()
                                .map(task -> "index " + task.index() + " attempt " + task.attempt())
                                .collect(Collectors.joining(", ")))));
  }

  private static TaskOutput.Request request(Call call, Job job, TaskStatus task) {
    String container = call.text("container");
    if (container != null && !Key.isName(container)) {
      throw Failure.badInput("container", Texts.quote(container) + " is not a container's name");
    }
    return new TaskOutput.Request(
        job.key().toString(),
        job.name(),
        job.uid(),
        job.namespace(),
        task.name(),
        task.index(),
        task.attempt(),
        container,
        call.number("tailLines", -1, Integer.MAX_VALUE, -1),
        call.flag("follow"));
  }

  private InputStream live(@Nullable String executor, TaskOutput.Request request)
      throws IOException, InterruptedException {
    if (executor == null) {
      throw new IOException("only its last lines are left");
    }
    HttpResponse<InputStream> reply;
    try {
      reply =
          peers
              .post(
                  URI.create(executor),
                  TaskOutputRoute.PATH,
                  request,
                  PATIENCE,
                  HttpResponse.BodyHandlers.ofInputStream())
              .get();
    } catch (ExecutionException | IllegalArgumentException e) {
      throw new IOException("the executor at " + executor + " does not answer", e);
    }
    if (reply.statusCode() == 200) {
      return reply.body();
    }
    try (InputStream body = reply.body()) {
      throw new IOException(
          "the executor at %s answers: %s"
              .formatted(
                  executor, Peers.causeOf(reply.statusCode(), body.readNBytes(MAX_ERROR_BYTES))));
    }
  }

  private static String because(@Nullable String cause) {
    return cause == null ? "" : ": " + cause;
  }

  private static String tail(String text, int count) {
    List<String> lines = List.of(text.split("(?<=\n)", 0));
    return count < 0 || count >= lines.size()
        ? text
        : String.join("", lines.subList(lines.size() - count, lines.size()));
  }
}
