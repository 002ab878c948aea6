package dev.detent.executor.pod;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The runtime's waits, which tests shorten.
 *
 * @param request how long the server may work on a request
 * @param log how long the report of an end waits for the Pod's last lines
 * @param longestRetry where the doubling delay between tries stops
 * @param sweep between reports of stray Pods
 */
record Timing(Duration request, Duration log, Duration longestRetry, Duration sweep) {
  static final Timing DEFAULT =
      new Timing(
          // Longer than the 10 s that an admission webhook gets by default.
          Duration.ofSeconds(15),
          // A kubelet that is up answers in milliseconds; one that is down never does.
          Duration.ofSeconds(3),
          // Room in a quota is noticed soon, yet a blocked task costs few requests.
          Duration.ofSeconds(10),
          // A sweep reads only memory, and a stray Pod blocks the deletion of its namespace.
          Duration.ofSeconds(30));

  private static final long FIRST_RETRY_MILLIS = 100;

  /** The server's own limit, and a margin for the network and for its last write. */
  Duration requestSettled() {
    return request.plus(request.dividedBy(3));
  }

  /** Jitter keeps tasks that failed together from returning together. */
  Duration retryAfter(int failures) {
    long full = Math.min(FIRST_RETRY_MILLIS << Math.min(failures, 20), longestRetry.toMillis());
    return Duration.ofMillis(ThreadLocalRandom.current().nextLong(full / 2, full + 1));
  }
}
