package dev.detent.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongConsumer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * A punctuation that comes once, and on time. Streams looks at punctuators only between polls, so
 * {@link Clients} ends a poll when the thread's next wake-up is due.
 */
final class Wakeup {
  private static final ThreadLocal<Set<Wakeup>> OF_THREAD = ThreadLocal.withInitial(HashSet::new);

  // Streams moves a start that has passed to the next multiple of the interval.
  private static final Duration INTERVAL = Duration.ofMillis(1);

  private final ProcessorContext<?, ?> context;
  private final LongConsumer action;
  private final Set<Wakeup> pending = OF_THREAD.get();
  private @Nullable Cancellable punctuation;
  private long time;

  /** The action is given the system time. */
  Wakeup(ProcessorContext<?, ?> context, LongConsumer action) {
    this.context = context;
    this.action = action;
  }

  /** How long the calling thread may wait, up to what it wants. */
  static Duration limit(Duration wait) {
    long now = System.currentTimeMillis();
    long millis = wait.toMillis();
    for (Wakeup wakeup : OF_THREAD.get()) {
      // Never 0, or a task that cannot run just now would have its thread spin.
      millis = Math.min(millis, Math.max(1, wakeup.time - now));
    }
    return Duration.ofMillis(millis);
  }

  boolean isSet() {
    return punctuation != null;
  }

  void set(long systemTime) {
    cancel();
    time = Math.max(systemTime, context.currentSystemTimeMs() + 1);
    punctuation =
        context.schedule(
            Instant.ofEpochMilli(time), INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::fire);
    pending.add(this);
  }

  void cancel() {
    if (punctuation != null) {
      punctuation.cancel();
      punctuation = null;
      pending.remove(this);
    }
  }

  private void fire(long systemTime) {
    cancel();
    action.accept(systemTime);
  }
}
