package dev.detent.e2e.faults;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.testkit.CreatedPod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Judges a run by what was asked, by the committed records as plain JSON, and by the API server's
 * record. It uses no class of the product, so that the two cannot share a mistake.
 */
final class Verifier {
  /**
   * A record sent to an input topic.
   *
   * @param answers the types of event that may answer it
   * @param period of a manifest's schedule, in seconds; otherwise 0
   */
  record Request(String id, String key, Set<String> answers, int period) {}

  private final Map<String, Request> requests = new HashMap<>();
  private final Map<String, List<String>> answers = new HashMap<>();
  private final Map<String, SlotLedger> slots = new TreeMap<>();
  private final JobLedger jobs = new JobLedger();
  private final Set<String> exclusive = new HashSet<>();

  synchronized void sent(Request request) {
    requests.put(request.id(), request);
  }

  /** This JobConfig may have only one Job at a time. */
  synchronized void exclusive(String key) {
    exclusive.add(key);
  }

  synchronized void event(String key, JsonNode event) {
    String type = event.path("type").asText();
    boolean scheduled = event.path("trigger").asText().equals("Schedule");
    Request request = requests.get(event.path("request").asText());
    if (request != null) {
      answers.computeIfAbsent(request.id(), id -> new ArrayList<>()).add(type);
    }
    SlotLedger ledger = slots.computeIfAbsent(key, SlotLedger::new);
    switch (type) {
      case "Accepted" -> ledger.schedule(request == null ? 0 : request.period(), time(event, "at"));
      case "Deleted" -> ledger.deleted(time(event, "at"));
      case "Skipped" ->
          ledger.account(time(event, "first"), time(event, "last"), event.path("count").asLong());
      case "Queued" -> {
        if (scheduled) {
          ledger.queued(time(event, "slot"));
        }
      }
      case "Started" -> {
        jobs.started(key, event);
        if (scheduled) {
          ledger.account(time(event, "slot"), time(event, "slot"), 1);
        }
      }
      case "Killing" -> jobs.killing(key, event);
      case "Finished" -> jobs.finished(key, event);
      default -> {}
    }
  }

  synchronized void invocation(String key, JsonNode invocation) {
    if (invocation.path("type").asText().equals("Start")) {
      jobs.invoked(key, invocation);
    }
  }

  synchronized boolean allAnswered() {
    return answers.size() == requests.size();
  }

  synchronized Set<String> unfinishedJobs() {
    return jobs.unfinished();
  }

  synchronized long slots() {
    return slots.values().stream().mapToLong(SlotLedger::size).sum();
  }

  synchronized long jobs() {
    return jobs.started();
  }

  synchronized Map<String, Instant> jobsStartedBetween(Instant from, Instant to) {
    return jobs.startedBetween(from, to);
  }

  /** The breaches in slots and answers alone, for a run that has no Pods. */
  synchronized List<Breach.Found> auditSchedules(Instant end) {
    List<Breach.Found> found = new ArrayList<>();
    slots.values().forEach(ledger -> found.addAll(ledger.audit(end)));
    for (Request request : requests.values()) {
      List<String> given = answers.getOrDefault(request.id(), List.of());
      if (given.size() != 1 || !request.answers().containsAll(given)) {
        found.add(Breach.WRONG_ANSWER.at("%s got %s", request, given));
      }
    }
    return found;
  }

  /**
   * Every breach, once the JobConfigs have been deleted and the services have had time to clean up.
   *
   * @param remaining the Pods that still exist
   * @param storedKeys the keys that the changelogs still hold
   */
  synchronized List<Breach.Found> audit(
      Instant end,
      List<CreatedPod> created,
      List<JsonNode> remaining,
      Collection<String> storedKeys) {
    List<Breach.Found> found = auditSchedules(end);
    found.addAll(jobs.audit(created, exclusive));
    for (JsonNode pod : remaining) {
      Breach kind =
          pod.at("/metadata/finalizers").isEmpty()
              ? Breach.LEFTOVER_POD
              : Breach.LEFTOVER_FINALIZER;
      found.add(kind.at("%s", pod.at("/metadata/name").asText()));
    }
    storedKeys.forEach(key -> found.add(Breach.LEFTOVER_STATE.at("%s", key)));
    return found;
  }

  private static Instant time(JsonNode event, String field) {
    return Instant.parse(event.path(field).asText());
  }
}
