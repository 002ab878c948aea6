package dev.detent.executor.pod;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** When a task may next make a request. Times are those of {@link System#nanoTime}. */
final class Backoff {
  // Ownership is usually confirmed within a commit or two, and the Pod is late meanwhile.
  private static final Duration SHORTLY = Duration.ofMillis(100);

  private final Timing timing;
  private int failures;
  private @Nullable Long due;

  Backoff(Timing timing) {
    this.timing = timing;
  }

  void failed(Reply reply, long now) {
    notBefore(
        now + Math.max(timing.retryAfter(failures++).toNanos(), reply.retryAfter().toNanos()));
  }

  void askAgainShortly(long now) {
    notBefore(now + SHORTLY.toNanos());
  }

  void notBefore(long time) {
    if (due == null || time - due > 0) {
      due = time;
    }
  }

  void reset() {
    failures = 0;
    due = null;
  }

  boolean isRetrying() {
    return failures > 0;
  }

  long nanosLeft(long now) {
    return due == null ? 0 : Math.max(0, due - now);
  }
}
