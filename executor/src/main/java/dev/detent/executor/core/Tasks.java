package dev.detent.executor.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.executor.task.Task;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.values.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Makes the tasks of a started Job. The same Job, index and attempt always give the same task. */
public final class Tasks {
  private static final String COMPLETION_INDEX = "batch.kubernetes.io/job-completion-index";

  private Tasks() {}

  /**
   * Names a task.
   *
   * @param index from 0
   * @param attempt from 1
   */
  public static TaskId id(String key, Invocation.Start start, int index, int attempt) {
    String name = TaskNames.of(start, index, attempt);
    return new TaskId(key, start.job(), start.uid(), start.namespace(), name, index, attempt);
  }

  /** The Job's template with this task's variables and environment filled in. */
  public static Task build(TaskId id, Invocation.Start start) {
    TaskValues values = new TaskValues(id, start);
    TaskTemplate template = start.spec().taskTemplate();
    if (!start.spec().literal()) {
      template = Variables.substitute(template, values::variable);
    }
    return new Task(
        id,
        start.slot(),
        template instanceof PodTemplate pod
            ? pod(pod, id, values)
            : process((ProcessTemplate) template, values));
  }

  private static ProcessTemplate process(ProcessTemplate process, TaskValues values) {
    Map<String, String> added = values.environment();
    process.env().forEach(own -> added.remove(own.name()));
    List<EnvVar> env = new ArrayList<>();
    added.forEach((name, value) -> env.add(new EnvVar(name, value)));
    env.addAll(process.env());
    return new ProcessTemplate(process.command(), List.copyOf(env), process.workingDir());
  }

  private static PodTemplate pod(PodTemplate pod, TaskId id, TaskValues values) {
    ObjectNode spec = pod.spec().deepCopy();
    if (!spec.hasNonNull("restartPolicy") || spec.path("restartPolicy").asText().isEmpty()) {
      // The server's own default is Always, under which a Pod never ends.
      spec.put("restartPolicy", "Never");
    }
    for (String list : List.of("initContainers", "containers")) {
      for (JsonNode container : spec.path(list)) {
        if (container instanceof ObjectNode object) {
          addEnvironment(object, values.environment());
        }
      }
    }
    if (!values.completionIndex()) {
      return new PodTemplate(pod.metadata(), spec);
    }
    ObjectNode metadata =
        pod.metadata() instanceof ObjectNode own ? own.deepCopy() : spec.objectNode();
    for (String map : List.of("labels", "annotations")) {
      ObjectNode entries =
          metadata.path(map) instanceof ObjectNode own ? own : metadata.putObject(map);
      entries.put(COMPLETION_INDEX, Integer.toString(id.index()));
    }
    spec.put("hostname", TaskNames.hostname(id));
    return new PodTemplate(metadata, spec);
  }

  /**
   * An entry's {@code $(VAR)} sees only the entries before it. So ours go first, and the completion
   * index goes last, where the Job controller puts it.
   */
  private static void addEnvironment(ObjectNode container, Map<String, String> added) {
    JsonNode own = container.path("env");
    if (container.hasNonNull("env") && !own.isArray()) {
      // Left for the API server to refuse, in its own words.
      return;
    }
    own.forEach(entry -> added.remove(entry.path("name").asText()));
    String index = added.remove(TaskValues.JOB_COMPLETION_INDEX);
    ArrayNode env = container.putArray("env");
    added.forEach(
        (name, value) -> env.addObject().put("name", name).put("value", value.replace("$", "$$")));
    own.forEach(env::add);
    if (index != null) {
      env.addObject().put("name", TaskValues.JOB_COMPLETION_INDEX).put("value", index);
    }
  }
}
