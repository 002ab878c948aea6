package dev.detent.scheduler.core;

import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One Job of a JobConfig. Its name and uid follow from these, so a decision made twice names the
 * same Job.
 *
 * @param givenName absent for a scheduled Job, which is named after its slot
 */
public record JobRef(Trigger trigger, Instant slot, @Nullable String givenName) {
  private static final long UUID_VERSION_BITS = 0xF000L;

  public static JobRef scheduled(Instant slot) {
    return new JobRef(Trigger.SCHEDULE, slot, null);
  }

  public static JobRef of(JobStatus status) {
    return new JobRef(
        status.trigger(),
        status.slot(),
        status.trigger() == Trigger.SCHEDULE ? null : status.job());
  }

  /** A name for a Job that came without one: the same for the same seed. */
  static String generatedName(String key, String seed) {
    // Eight base-36 digits cannot be mistaken for the ten digits of a slot.
    String digits = Long.toString(Long.MAX_VALUE & Fingerprint.of(seed), 36);
    return nameIn(key) + "-" + ("00000000" + digits).substring(digits.length());
  }

  static String nameIn(String key) {
    return key.substring(key.indexOf('/') + 1);
  }

  public String name(String key) {
    return givenName != null ? givenName : nameIn(key) + "-" + slot.getEpochSecond();
  }

  public String uid(UUID jobConfig) {
    long name = givenName == null ? 1 : Fingerprint.of(givenName);
    return new UUID(
            jobConfig.getMostSignificantBits() ^ (name & ~UUID_VERSION_BITS),
            jobConfig.getLeastSignificantBits() ^ (slot.getEpochSecond() & 0xFFFF_FFFF_FFFFL))
        .toString();
  }
}
