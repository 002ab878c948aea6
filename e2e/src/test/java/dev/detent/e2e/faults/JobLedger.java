package dev.detent.e2e.faults;

import static java.util.stream.Collectors.groupingBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.testkit.CreatedPod;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Every Job of a run, by what the topics say of it, against the API server's record of Pods. */
final class JobLedger {
  private static final class Job {
    final String key;
    final String name;
    Instant startedAt;
    int starts;
    int invocations;
    final List<String> results = new ArrayList<>();

    Job(String key, String name) {
      this.key = key;
      this.name = name;
    }

    @Override
    public String toString() {
      return key + " " + name;
    }
  }

  private final Map<String, Job> byUid = new LinkedHashMap<>();
  private final Set<String> killed = new HashSet<>();

  void started(String key, JsonNode event) {
    Job job = jobOf(key, event);
    job.starts++;
    job.startedAt = Instant.parse(event.path("at").asText());
  }

  void invoked(String key, JsonNode start) {
    jobOf(key, start).invocations++;
  }

  void killing(String key, JsonNode event) {
    killed.add(key + " " + event.path("job").asText());
  }

  void finished(String key, JsonNode event) {
    jobOf(key, event).results.add(event.path("result").asText());
  }

  long started() {
    return byUid.values().stream().filter(job -> job.starts > 0).count();
  }

  Set<String> unfinished() {
    return byUid.values().stream()
        .filter(job -> job.results.isEmpty())
        .map(Job::toString)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** When each unkilled Job that started in a span did so, by uid. */
  Map<String, Instant> startedBetween(Instant from, Instant to) {
    Map<String, Instant> found = new HashMap<>();
    byUid.forEach(
        (uid, job) -> {
          if (job.startedAt != null
              && job.startedAt.isAfter(from)
              && job.startedAt.isBefore(to)
              && !killed.contains(job.toString())) {
            found.put(uid, job.startedAt);
          }
        });
    return found;
  }

  /** {@code exclusive} holds the JobConfigs that may have only one Job at a time. */
  List<Breach.Found> audit(List<CreatedPod> pods, Set<String> exclusive) {
    List<Breach.Found> found = new ArrayList<>();
    Map<String, List<CreatedPod>> podsByJob = pods.stream().collect(groupingBy(JobLedger::jobUid));
    Set<String> names = new HashSet<>();
    byUid.forEach(
        (uid, job) -> {
          if (job.starts > 1
              || job.invocations > job.starts
              || job.results.size() > 1
              || !names.add(job.toString())) {
            found.add(
                Breach.DOUBLED_JOB.at(
                    "%s: %d starts, %d invocations, results %s",
                    job, job.starts, job.invocations, job.results));
          }
          if (job.results.isEmpty()) {
            found.add(Breach.STUCK_JOB.at("%s", job));
          }
          auditPods(job, podsByJob.getOrDefault(uid, List.of()), found);
        });
    for (CreatedPod pod : pods) {
      Job job = byUid.get(jobUid(pod));
      if (job == null || job.invocations == 0) {
        found.add(Breach.POD_WITHOUT_JOB.at("%s", pod.name()));
      }
    }
    pods.stream()
        .collect(
            groupingBy(pod -> pod.namespace() + "/" + pod.labels().get("detent.dev/jobconfig")))
        .forEach(
            (key, own) -> {
              if (exclusive.contains(key)) {
                auditOverlaps(own, found);
              }
            });
    return found;
  }

  static String jobUid(CreatedPod pod) {
    return pod.labels().get("detent.dev/job-uid");
  }

  /** Pods come oldest first. A retry of work that succeeded doubles it, whatever its number. */
  private static void auditPods(Job job, List<CreatedPod> pods, List<Breach.Found> found) {
    Set<String> attempts = new HashSet<>();
    Set<String> succeeded = new HashSet<>();
    Set<String> indexes = new HashSet<>();
    for (CreatedPod pod : pods) {
      String index = pod.labels().get("detent.dev/index");
      indexes.add(index);
      if (!attempts.add(index + "/" + pod.labels().get("detent.dev/attempt"))
          || succeeded.contains(index)) {
        found.add(Breach.DOUBLED_POD.at("%s, created %s", pod.name(), pod.createdAt()));
      }
      if (pod.succeeded()) {
        succeeded.add(index);
      }
    }
    boolean done = !pods.isEmpty() && succeeded.equals(indexes);
    if (job.results.contains("Succeeded")
        ? !done
        : job.results.contains("Failed") && (done || pods.isEmpty())) {
      found.add(
          Breach.WRONG_RESULT.at(
              "%s is %s, with %d Pods of which %d succeeded",
              job, job.results, pods.size(), succeeded.size()));
    }
  }

  private static void auditOverlaps(List<CreatedPod> pods, List<Breach.Found> found) {
    List<CreatedPod> alive = new ArrayList<>();
    for (CreatedPod pod : pods) {
      alive.removeIf(
          earlier -> earlier.endedAt() != null && !earlier.endedAt().isAfter(pod.createdAt()));
      alive.stream()
          .filter(earlier -> !jobUid(earlier).equals(jobUid(pod)))
          .findFirst()
          .ifPresent(
              earlier ->
                  found.add(
                      Breach.OVERLAP.at(
                          "%s, created %s, beside %s, which lived from %s to %s",
                          pod.name(),
                          pod.createdAt(),
                          earlier.name(),
                          earlier.createdAt(),
                          earlier.endedAt())));
      alive.add(pod);
    }
  }

  private Job jobOf(String key, JsonNode value) {
    return byUid.computeIfAbsent(
        value.path("uid").asText(), uid -> new Job(key, value.path("job").asText()));
  }
}
