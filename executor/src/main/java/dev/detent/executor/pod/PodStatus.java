package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.ExitCode;
import dev.detent.executor.task.Observation.Outcome;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a Pod's status. The phase decides the outcome, and the containers only explain it. */
final class PodStatus {
  static final String DISRUPTION = "DisruptionTarget";

  /** Reasons for waiting that only say that something else must happen first. */
  private static final Set<String> ROUTINE = Set.of("PodInitializing", "ContainerCreating");

  private enum Role {
    INIT,
    MAIN,
    SIDECAR
  }

  private record Container(String name, Role role, JsonNode status) {
    JsonNode state(String state) {
      return status.path("state").path(state);
    }

    boolean is(String state) {
      return state(state).isObject();
    }

    int exitCode() {
      return state("terminated").path("exitCode").asInt();
    }

    int restarts() {
      return role == Role.SIDECAR ? 0 : status.path("restartCount").asInt();
    }

    /** Lower for a container that better explains how the Pod went. */
    int rank() {
      if (role == Role.SIDECAR) {
        return 4;
      }
      boolean failing = exitCode() != 0 || (is("waiting") && restarts() > 0);
      return failing ? 0 : is("running") ? 1 : role == Role.MAIN ? 2 : 3;
    }
  }

  private final JsonNode pod;
  private final JsonNode status;
  private final String phase;
  private final List<Container> containers = new ArrayList<>();

  PodStatus(JsonNode pod) {
    this.pod = pod;
    this.status = pod.path("status");
    this.phase = status.path("phase").asText("Pending");
    for (JsonNode spec : pod.path("spec").path("initContainers")) {
      boolean sidecar = spec.path("restartPolicy").asText().equals("Always");
      add(spec, sidecar ? Role.SIDECAR : Role.INIT, "initContainerStatuses");
    }
    for (JsonNode spec : pod.path("spec").path("containers")) {
      add(spec, Role.MAIN, "containerStatuses");
    }
    containers.sort(Comparator.comparingInt(Container::rank));
  }

  boolean isPending() {
    return phase.equals("Pending");
  }

  boolean isFinished() {
    return phase.equals("Succeeded") || phase.equals("Failed");
  }

  @Nullable String logContainer() {
    boolean ran =
        !isPending() || containers.stream().anyMatch(c -> c.is("running") || c.restarts() > 0);
    return ran && !containers.isEmpty() ? containers.get(0).name() : null;
  }

  Observation progress() {
    int restarts = containers.stream().mapToInt(Container::restarts).sum();
    List<String> running = main("running").map(Container::name).toList();
    if (isPending() || (running.isEmpty() && main("waiting").findAny().isPresent())) {
      JsonNode cause = causeOfWaiting();
      return new Observation.Pending(text(cause, "reason"), text(cause, "message"), restarts);
    }
    boolean partly = !running.isEmpty() && main("terminated").findAny().isPresent();
    String message =
        partly ? Observations.cut("still running: " + String.join(", ", running)) : null;
    Instant since =
        startedAt()
            .or(() -> time(status, "startTime"))
            .or(() -> time(pod.path("metadata"), "creationTimestamp"))
            .orElseGet(Instant::now);
    return new Observation.Running(since, message, restarts);
  }

  Observation.Ended ended() {
    List<Container> exited = containers.stream().filter(c -> c.is("terminated")).toList();
    Map<String, String> conditions = new TreeMap<>();
    for (JsonNode condition : status.path("conditions")) {
      conditions.put(condition.path("type").asText(), condition.path("status").asText());
    }
    boolean succeeded = phase.equals("Succeeded");
    JsonNode cause = succeeded ? MissingNode.getInstance() : causeOfFailure(exited);
    return new Observation.Ended(
        succeeded ? Outcome.SUCCEEDED : Outcome.FAILED,
        startedAt().orElse(null),
        exited.stream()
            .filter(container -> isFinished())
            .flatMap(container -> time(container.state("terminated"), "finishedAt").stream())
            .max(Comparator.naturalOrder())
            .orElseGet(Instant::now),
        text(cause, "reason"),
        text(cause, "message"),
        exited.stream().map(c -> new ExitCode(c.name(), c.exitCode())).toList(),
        conditions,
        null);
  }

  private JsonNode causeOfFailure(List<Container> exited) {
    JsonNode disruption = condition(DISRUPTION, "True");
    if (status.hasNonNull("reason")) {
      return status;
    }
    if (!disruption.isMissingNode()) {
      return disruption;
    }
    return exited.isEmpty() ? causeOfWaiting() : exited.get(0).state("terminated");
  }

  private JsonNode causeOfWaiting() {
    return containers.stream()
        .filter(container -> container.is("waiting"))
        .map(container -> container.state("waiting"))
        .min(Comparator.comparing(waiting -> ROUTINE.contains(waiting.path("reason").asText())))
        .orElseGet(() -> condition("PodScheduled", "False"));
  }

  private Optional<Instant> startedAt() {
    return Stream.of("running", "terminated")
        .flatMap(state -> main(state).flatMap(c -> time(c.state(state), "startedAt").stream()))
        .min(Comparator.naturalOrder());
  }

  private Stream<Container> main(String state) {
    return containers.stream().filter(c -> c.role() == Role.MAIN && c.is(state));
  }

  private JsonNode condition(String type, String value) {
    JsonNode condition = find(status.path("conditions"), "type", type);
    return condition.path("status").asText().equals(value) ? condition : MissingNode.getInstance();
  }

  private void add(JsonNode spec, Role role, String statuses) {
    String name = spec.path("name").asText();
    containers.add(new Container(name, role, find(status.path(statuses), "name", name)));
  }

  private static JsonNode find(JsonNode list, String field, String value) {
    for (JsonNode item : list) {
      if (item.path(field).asText().equals(value)) {
        return item;
      }
    }
    return MissingNode.getInstance();
  }

  private static @Nullable String text(JsonNode node, String field) {
    String text = node.path(field).asText("");
    return text.isEmpty() ? null : Observations.cut(text);
  }

  /** A container that could not start has the epoch as its start. */
  private static Optional<Instant> time(JsonNode node, String field) {
    return Optional.ofNullable(text(node, field))
        .map(Instant::parse)
        .filter(Instant.EPOCH::isBefore);
  }
}
