package dev.detent.scheduler;

import static java.util.Objects.requireNonNullElse;

import dev.detent.kafka.Alarm;
import dev.detent.scheduler.core.Plan;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One key's place in a partition's memory. The stream thread writes it; queries read the volatile
 * fields. The state stays encoded, which takes a tenth of the heap and spares the collector.
 */
final class Entry {
  final String key;
  volatile byte[] state;

  /** Null until the manifest has been read, which after a takeover happens in the background. */
  volatile @Nullable Loaded loaded;

  /** Whether its latest result is a failure; null until its history has been read or written. */
  private volatile @Nullable Boolean lastFailed;

  // The links of Timers.
  long wakeAt = Alarm.NEVER;
  @Nullable Entry previous;
  @Nullable Entry next;

  /**
   * What a firing and a listing need of a manifest.
   *
   * @param startTail the end of a scheduled start's JSON, which is the same for every slot; null if
   *     memory is short
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Loaded(
      Plan plan,
      @Nullable ScheduleSpec schedule,
      Map<String, String> labels,
      byte @Nullable [] startTail) {}

  Entry(String key, byte[] state) {
    this.key = key;
    this.state = state;
  }

  synchronized void setLastFailed(boolean failed) {
    lastFailed = failed;
  }

  /** Asks the store only once. What the stream thread sets meanwhile is newer, and stays. */
  boolean lastFailed(BooleanSupplier stored) {
    Boolean known = lastFailed;
    if (known != null) {
      return known;
    }
    boolean read = stored.getAsBoolean();
    synchronized (this) {
      boolean failed = requireNonNullElse(lastFailed, read);
      lastFailed = failed;
      return failed;
    }
  }
}
