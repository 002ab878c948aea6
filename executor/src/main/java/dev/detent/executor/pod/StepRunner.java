package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.schemas.Json;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a step's request, on one of the dispatcher's threads. */
final class StepRunner {
  private static final Logger LOG = LoggerFactory.getLogger(StepRunner.class);
  private static final int REMEMBERED_WARNINGS = 1_000;

  private final PodApi api;
  private final PodMarks marks;
  private final PodOutput output;
  private final TaskRuntime.Host host;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  StepRunner(PodApi api, PodMarks marks, PodOutput output, TaskRuntime.Host host) {
    this.api = api;
    this.marks = marks;
    this.output = output;
    this.host = host;
  }

  Step.Result run(TaskId id, Step step) {
    try {
      return request(id, step);
    } catch (RuntimeException e) {
      LOG.error("A request for Pod {} failed", id.name(), e);
      return new Step.Answer(Reply.without(Reply.NO_ANSWER, e.toString()), null);
    }
  }

  private Step.Result request(TaskId id, Step step) {
    if (step instanceof Step.Create create) {
      return create(create.task());
    } else if (step instanceof Step.FetchOutput fetch) {
      return new Step.Output(output.lastLines(id, fetch.container()));
    } else if (step instanceof Step.Delete delete) {
      return answer(api.delete(id, delete.uid(), delete.graceSeconds()));
    } else if (step instanceof Step.Mark mark) {
      return answer(
          api.patchMetadata(id, mark.uid(), marks.mark(Json.MAPPER.createObjectNode(), id)));
    } else if (step instanceof Step.Release release) {
      return answer(api.patchMetadata(id, release.uid(), PodMarks.withoutFinalizer()));
    }
    return answer(api.get(id));
  }

  private Step.Result create(Task task) {
    JsonNode pod;
    try {
      pod = marks.pod(task.id(), task.slot(), (PodTemplate) task.template());
    } catch (UnsupportedOperationException wrongShape) {
      return answer(
          Reply.without(
              400, "metadata: labels and annotations must be maps, and finalizers must be a list"));
    }
    if (!host.mayCreate(task.id())) {
      return new Step.NotOwner();
    }
    Reply reply = api.create(task.id(), pod);
    reply.warnings().forEach(warning -> warnOnce(task.id().key(), warning));
    return answer(reply);
  }

  /** Only a warning tells that the server dropped a field, and it comes with every Pod. */
  private void warnOnce(String key, String warning) {
    if (warned.size() >= REMEMBERED_WARNINGS) {
      warned.clear();
    }
    if (warned.add(key + warning)) {
      LOG.warn("The cluster warns about the Pods of {}: {}", key, warning);
    }
  }

  private Step.Answer answer(Reply reply) {
    return new Step.Answer(reply, reply.ok() ? PodView.of(reply.body(), marks) : null);
  }
}
