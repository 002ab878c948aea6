package dev.detent.kafka;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * A wall-clock punctuator that sleeps until its task has something due. Every punctuation costs a
 * transaction, so a fixed short interval would keep an idle instance and its brokers busy. It first
 * rings at once, and what a ring writes is committed {@linkplain Commits#soon soon}.
 */
public final class Alarm implements AutoCloseable {
  public static final long NEVER = Long.MAX_VALUE;

  /** It rings at least this often, which shows that the thread and the brokers still work. */
  static final Duration PULSE = Duration.ofSeconds(5);

  // Half-way between two seconds, where its commit holds up no slot.
  private static final long PULSE_PHASE_MILLIS = 500;

  private final ProcessorContext<?, ?> context;
  private final long clockOffset;
  private final Commits commits;
  private final LongUnaryOperator work;
  private final Consumer<Alarm> onClose;
  private final Wakeup wakeup;
  private long setFor = NEVER;
  private volatile long lastRing = System.nanoTime();
  private volatile boolean working;

  Alarm(
      ProcessorContext<?, ?> context,
      long clockOffset,
      Commits commits,
      LongUnaryOperator work,
      Consumer<Alarm> onClose) {
    this.context = context;
    this.clockOffset = clockOffset;
    this.commits = commits;
    this.work = work;
    this.onClose = onClose;
    this.wakeup = new Wakeup(context, this::ring);
    ringBy(0);
  }

  /** The instance's time, in Unix milliseconds. */
  public long now() {
    return context.currentSystemTimeMs() + clockOffset;
  }

  public Commits commits() {
    return commits;
  }

  /** Brings the next ring forward to this time, if it is set for later. */
  public void ringBy(long time) {
    if (time < setFor) {
      setFor = time;
      wakeup.set(time - clockOffset);
    }
  }

  /** The task has caught up and taken on its work; the instance is not ready before. */
  public void markWorking() {
    working = true;
  }

  private void ring(long systemTime) {
    lastRing = System.nanoTime();
    long now = systemTime + clockOffset;
    setFor = NEVER;
    long next = work.applyAsLong(now);
    // Pulses of all tasks fall on one grid, so that they share a transaction.
    long pulse = now + PULSE.toMillis() - Math.floorMod(now - PULSE_PHASE_MILLIS, PULSE.toMillis());
    ringBy(Math.min(next, pulse));
    commits.soon();
  }

  boolean isWorking() {
    return working;
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - lastRing);
  }

  @Override
  public void close() {
    wakeup.cancel();
    commits.close();
    onClose.accept(this);
  }
}
