package dev.detent.executor.process;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a Pod into a process, for trying manifests out with no cluster. */
public final class LocalPods {
  private static final String SPEC = "taskTemplate.pod.spec.";
  private static final String CONTAINER = SPEC + "containers[0].";
  private static final Pattern KUBELET = Pattern.compile("\\$\\$|\\$\\(([^)]*+)\\)");

  private LocalPods() {}

  /**
   * The container's command, environment and working directory. Its image is not used.
   *
   * @throws Refusal if the Pod counts on something that only a cluster gives
   */
  public static ProcessTemplate asProcess(PodTemplate pod) throws Refusal {
    JsonNode container = pod.spec().path("containers").path(0);
    List<Problem> problems = unsupported(pod.spec(), container);
    if (!problems.isEmpty()) {
      throw new Refusal(problems);
    }
    Map<String, String> env = new LinkedHashMap<>();
    for (JsonNode entry : container.path("env")) {
      env.put(entry.path("name").asText(), expand(entry.path("value").asText(""), env));
    }
    List<String> command = new ArrayList<>();
    for (String list : List.of("command", "args")) {
      container.path(list).forEach(word -> command.add(expand(word.asText(), env)));
    }
    String workingDir = container.path("workingDir").asText("");
    return new ProcessTemplate(
        List.copyOf(command),
        env.entrySet().stream().map(entry -> new EnvVar(entry.getKey(), entry.getValue())).toList(),
        workingDir.isEmpty() ? null : workingDir);
  }

  private static List<Problem> unsupported(JsonNode spec, JsonNode container) {
    List<Problem> problems = new ArrayList<>();
    int containers = spec.path("containers").size();
    if (containers != 1) {
      problems.add(
          new Problem(
              SPEC + "containers",
              "a Pod that runs locally needs exactly one container, and this has " + containers));
    }
    if (!spec.path("initContainers").isEmpty()) {
      problems.add(needsCluster(SPEC + "initContainers"));
    }
    if (containers > 0 && container.path("command").isEmpty()) {
      problems.add(
          new Problem(
              CONTAINER + "command",
              "is required to run locally, because the image and its entry point are not used"));
    }
    for (String field : List.of("envFrom", "volumeMounts", "volumeDevices")) {
      if (!container.path(field).isEmpty()) {
        problems.add(needsCluster(CONTAINER + field));
      }
    }
    for (int i = 0; i < container.path("env").size(); i++) {
      if (container.path("env").path(i).hasNonNull("valueFrom")) {
        problems.add(needsCluster(CONTAINER + "env[" + i + "].valueFrom"));
      }
    }
    return problems;
  }

  private static Problem needsCluster(String field) {
    return new Problem(field, "needs a cluster, so this Pod cannot run locally");
  }

  /** As the kubelet does: one pass, {@code $$} is a dollar, and an unknown reference stays. */
  private static String expand(String text, Map<String, String> env) {
    // No reference starts after the last bracket, and looking for one there would be quadratic.
    int end = text.lastIndexOf(')') + 1;
    return KUBELET
            .matcher(text.substring(0, end))
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(
                        match.group(1) == null
                            ? "$"
                            : env.getOrDefault(match.group(1), match.group())))
        + text.substring(end).replace("$$", "$");
  }
}
