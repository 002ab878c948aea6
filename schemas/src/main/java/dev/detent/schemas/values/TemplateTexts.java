package dev.detent.schemas.values;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.detent.schemas.manifest.TaskTemplate;
import dev.detent.schemas.manifest.TaskTemplate.EnvVar;
import dev.detent.schemas.manifest.TaskTemplate.PodTemplate;
import dev.detent.schemas.manifest.TaskTemplate.ProcessTemplate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** The one walk over the texts of a task template that may hold variables. */
final class TemplateTexts {
  enum Kind {
    IMAGE,
    COMMAND,
    ARGUMENT,
    ENV
  }

  /**
   * Where a text stands.
   *
   * @param owner the path of its container or process, within the template
   * @param field its path within the owner
   * @param envName the name of the environment variable whose value it is, or empty
   */
  record Place(String owner, String field, Kind kind, String envName) {
    String path() {
      return owner + "." + field;
    }

    boolean expandedByKubelet() {
      return kind != Kind.IMAGE && !owner.equals(PROCESS);
    }
  }

  private static final String PROCESS = "process";

  private TemplateTexts() {}

  /** A copy with each text changed. A command is visited in order, and before its arguments. */
  static TaskTemplate map(TaskTemplate template, BiFunction<Place, String, String> change) {
    return template instanceof PodTemplate pod
        ? pod(pod, change)
        : process((ProcessTemplate) template, change);
  }

  private static ProcessTemplate process(
      ProcessTemplate process, BiFunction<Place, String, String> change) {
    List<String> command = new ArrayList<>();
    for (String word : process.command()) {
      command.add(
          change.apply(
              new Place(PROCESS, "command[" + command.size() + "]", Kind.COMMAND, ""), word));
    }
    List<EnvVar> env = new ArrayList<>();
    for (EnvVar entry : process.env()) {
      Place place = new Place(PROCESS, "env[" + env.size() + "].value", Kind.ENV, entry.name());
      env.add(new EnvVar(entry.name(), change.apply(place, entry.value())));
    }
    return new ProcessTemplate(List.copyOf(command), List.copyOf(env), process.workingDir());
  }

  private static PodTemplate pod(PodTemplate pod, BiFunction<Place, String, String> change) {
    ObjectNode spec = pod.spec().deepCopy();
    for (String list : List.of("initContainers", "containers")) {
      for (int i = 0; i < spec.path(list).size(); i++) {
        if (spec.path(list).path(i) instanceof ObjectNode container) {
          container(container, "pod.spec." + list + "[" + i + "]", change);
        }
      }
    }
    JsonNode metadata = pod.metadata();
    return new PodTemplate(metadata == null ? null : metadata.deepCopy(), spec);
  }

  private static void container(
      ObjectNode container, String owner, BiFunction<Place, String, String> change) {
    member(container, "image", new Place(owner, "image", Kind.IMAGE, ""), change);
    for (String list : List.of("command", "args")) {
      if (container.path(list) instanceof ArrayNode words) {
        Kind kind = list.equals("command") ? Kind.COMMAND : Kind.ARGUMENT;
        for (int i = 0; i < words.size(); i++) {
          if (words.get(i) instanceof TextNode word) {
            words.set(
                i,
                change.apply(new Place(owner, list + "[" + i + "]", kind, ""), word.textValue()));
          }
        }
      }
    }
    for (int i = 0; i < container.path("env").size(); i++) {
      if (container.path("env").path(i) instanceof ObjectNode entry) {
        Place place =
            new Place(owner, "env[" + i + "].value", Kind.ENV, entry.path("name").asText());
        member(entry, "value", place, change);
      }
    }
  }

  private static void member(
      ObjectNode parent, String name, Place place, BiFunction<Place, String, String> change) {
    if (parent.path(name) instanceof TextNode text) {
      parent.put(name, change.apply(place, text.textValue()));
    }
  }
}
