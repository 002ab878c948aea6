package dev.detent.e2e.faults;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * A JobConfig of the harness.
 *
 * @param period it fires at each second that this divides; a divisor of 60
 * @param settings further members of {@code spec.schedule}, as JSON, each followed by a comma
 * @param job the members of {@code spec.job}, as JSON
 */
record Spec(String key, int period, String policy, String settings, String job) {

  /** The members of a {@code job} whose Pod the stand-in runs for about this long. */
  static String pod(int millis) {
    return """
        "maxAttempts": 2, "retryDelaySeconds": 1, "taskTemplate": {"pod": {"spec": {"containers":
          [{"name": "main", "image": "work", "args": ["%d"]}]}}}"""
        .formatted(millis);
  }

  static int millisOf(JsonNode pod) {
    return pod.at("/spec/containers/0/args/0").asInt();
  }

  Spec every(int seconds) {
    return new Spec(key, seconds, policy, settings, job);
  }

  boolean exclusive() {
    return !policy.equals("Allow");
  }

  String manifest() {
    int slash = key.indexOf('/');
    return """
        {"apiVersion": "detent.dev/v1", "kind": "JobConfig",
         "metadata": {"namespace": "%s", "name": "%s"},
         "spec": {"schedule": {%s "expression": "%s * * * * * *"},
                  "concurrency": {"policy": "%s"}, "job": {%s}}}"""
        .formatted(
            key.substring(0, slash),
            key.substring(slash + 1),
            settings,
            "*/" + period,
            policy,
            job);
  }
}
