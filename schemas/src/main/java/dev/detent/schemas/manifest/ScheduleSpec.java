package dev.detent.schemas.manifest;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When a JobConfig's slots are, and which of them count.
 *
 * @param expressions one or more; a manifest may give a single one in the singular
 */
public record ScheduleSpec(
    List<String> expressions,
    String timeZone,
    boolean disabled,
    @Nullable Instant notBefore,
    @Nullable Instant notAfter,
    @Nullable Long startingDeadlineSeconds,
    CatchUpSpec catchUp) {
  public static final String DEFAULT_TIME_ZONE = "UTC";

  /**
   * Which of the slots that an outage passed are started.
   *
   * @param limit for {@code All} alone: how many, oldest first
   */
  public record CatchUpSpec(Policy policy, int limit) {
    public static final CatchUpSpec DEFAULT = new CatchUpSpec(Policy.LATEST, 100);

    public enum Policy {
      LATEST,
      ALL
    }
  }
}
