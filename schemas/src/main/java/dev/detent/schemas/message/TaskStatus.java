package dev.detent.schemas.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at one index: a Pod, or a process.
 *
 * @param attempt from 1
 * @param output its last lines, once it has ended
 */
public record TaskStatus(
    String name,
    int index,
    int attempt,
    Phase phase,
    Instant createdAt,
    @Nullable Instant startedAt,
    @Nullable Instant endedAt,
    @Nullable Integer exitCode,
    @Nullable String reason,
    @Nullable String message,
    @Nullable String output) {
  /** Enough for a stack trace, and small enough for every ended task to carry it. */
  public static final int MAX_OUTPUT_BYTES = 4096;

  public enum Phase {
    PENDING,
    RUNNING,
    SUCCEEDED,
    FAILED,
    KILLED;

    public boolean ended() {
      return this != PENDING && this != RUNNING;
    }
  }
}
