package dev.detent.api;

import dev.detent.schemas.Key;
import java.io.IOException;
import java.util.stream.Stream;

/** An executor's route, by which a scheduler reads a task's output. */
final class TaskOutputRoute {
  static final String PATH = "/internal/v1/task-output";

  private final Service<TaskOutput> executor;
  private final Streams streams;

  TaskOutputRoute(Service<TaskOutput> executor, Streams streams) {
    this.executor = executor;
    this.streams = streams;
  }

  void addTo(Routes routes) {
    routes.post(PATH, this::output);
  }

  private void output(Call call) {
    TaskOutput.Request request = call.body(TaskOutput.Request.class);
    // These become parts of a file's or a Pod's path.
    if (!Stream.of(request.namespace(), request.job(), request.jobUid(), request.task())
        .allMatch(part -> part != null && Key.isName(part))) {
      throw new Failure(400, "the body does not name a task");
    }
    try (Streams.Open stream = streams.open(call)) {
      stream.copy(
          executor
              .get()
              .open(request)
              .orElseThrow(() -> new Failure(404, "it has no output of " + request.task())));
    } catch (IOException e) {
      throw new Failure(502, String.valueOf(e.getMessage()));
    }
  }
}
