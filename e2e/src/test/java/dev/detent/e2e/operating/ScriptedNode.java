package dev.detent.e2e.operating;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.testkit.Kubelet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Ends each Pod as its annotation {@code script} says, whoever created it. A script has a word for
 * each Pod of a Job in turn: an exit code, {@code evict} or {@code hang}. The last one repeats, and
 * {@code |} divides the scripts of Pods that start together, by index if they have one.
 */
final class ScriptedNode {
  static final String INDEX = "batch.kubernetes.io/job-completion-index";

  /** Who ran which CronJob. */
  record Run(String cronJob, boolean byDetent) {}

  private final Kubelet kubelet;
  private final Map<Run, List<JsonNode>> pods = new HashMap<>();
  private final Map<String, String> words = new HashMap<>();

  ScriptedNode(Kubelet kubelet) {
    this.kubelet = kubelet;
  }

  /** Deals with every Pod that is new, or is being deleted. */
  void step() {
    for (JsonNode pod : kubelet.pods("cronjob")) {
      List<JsonNode> ofRun = pods.computeIfAbsent(runOf(pod), run -> new ArrayList<>());
      if (ofRun.stream().map(ScriptedNode::nameOf).noneMatch(nameOf(pod)::equals)) {
        kubelet.run(nameOf(pod));
        words.put(nameOf(pod), nextWord(pod));
        ofRun.add(pod);
      } else if (pod.at("/metadata/deletionGracePeriodSeconds").asInt() > 0) {
        kubelet.finishTerminating(nameOf(pod), 143);
      } else if (ofRun.size() >= scripts(pod).size() && words.containsKey(nameOf(pod))) {
        // No sooner, or how many Pods a Job gets would be a race with the first one's end.
        end(nameOf(pod), words.remove(nameOf(pod)));
      }
    }
  }

  /** Every Pod that a run has had, as each was first seen. */
  List<JsonNode> pods(Run run) {
    return pods.getOrDefault(run, List.of());
  }

  static int indexOf(JsonNode pod) {
    return pod.at("/metadata/annotations").path(INDEX).asInt();
  }

  private void end(String pod, String word) {
    switch (word) {
      case "hang" -> {}
      case "evict" -> kubelet.evict(pod);
      case "0" -> kubelet.succeed(pod);
      default -> kubelet.fail(pod, Integer.parseInt(word));
    }
  }

  private String nextWord(JsonNode pod) {
    List<String> script = List.of(scripts(pod).get(indexOf(pod)).strip().split(" "));
    long earlier = pods(runOf(pod)).stream().filter(it -> indexOf(it) == indexOf(pod)).count();
    return script.get((int) Math.min(earlier, script.size() - 1));
  }

  private static List<String> scripts(JsonNode pod) {
    return List.of(pod.at("/metadata/annotations/script").asText().split("\\|"));
  }

  private static String nameOf(JsonNode pod) {
    return pod.at("/metadata/name").asText();
  }

  private static Run runOf(JsonNode pod) {
    JsonNode labels = pod.at("/metadata/labels");
    return new Run(labels.path("cronjob").asText(), labels.has("detent.dev/job"));
  }
}
