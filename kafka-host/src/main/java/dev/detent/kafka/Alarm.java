package dev.detent.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * A wall-clock punctuator that sleeps until its task has something due. Every punctuation costs a
 * transaction, so a fixed short interval would keep an idle instance and its brokers busy. It first
 * rings at once, and asks for a commit after each ring.
 */
public final class Alarm implements AutoCloseable {
  public static final long NEVER = Long.MAX_VALUE;

  /** It rings at least this often, which shows that the thread and the brokers still work. */
  static final Duration PULSE = Duration.ofSeconds(5);

  private static final Duration WHILE_BEHIND = Duration.ofMillis(1);

  private final ProcessorContext<?, ?> context;
  private final long clockOffset;
  private final @Nullable Transaction transaction;
  private final LongUnaryOperator work;
  private final Consumer<Alarm> onClose;
  private @Nullable Cancellable punctuation;
  private long setFor = NEVER;
  private volatile long lastRing = System.nanoTime();
  private volatile boolean working;

  Alarm(
      ProcessorContext<?, ?> context,
      long clockOffset,
      @Nullable Transaction transaction,
      LongUnaryOperator work,
      Consumer<Alarm> onClose) {
    this.context = context;
    this.clockOffset = clockOffset;
    this.transaction = transaction;
    this.work = work;
    this.onClose = onClose;
    ringBy(0);
  }

  /** The instance's time, in Unix milliseconds. */
  public long now() {
    return context.currentSystemTimeMs() + clockOffset;
  }

  /** Brings the next ring forward to this time, if it is set for later. */
  public void ringBy(long time) {
    if (time >= setFor) {
      return;
    }
    close(punctuation);
    setFor = time;
    long systemTime = Math.max(time - clockOffset, context.currentSystemTimeMs() + 1);
    punctuation =
        context.schedule(
            Instant.ofEpochMilli(systemTime),
            WHILE_BEHIND,
            PunctuationType.WALL_CLOCK_TIME,
            this::ring);
  }

  /**
   * Keeps all that the thread has written, and will write before its next commit, from {@code
   * read_committed} consumers until this time. The thread stands still meanwhile, so the time must
   * be near.
   *
   * @return false where that cannot be done
   */
  public boolean holdCommitUntil(long time) {
    if (transaction != null) {
      transaction.holdUntil(Instant.ofEpochMilli(time - clockOffset));
    }
    return transaction != null;
  }

  /** Calls back, with the time, if and when what has been written so far is committed. */
  public void afterCommit(LongConsumer action) {
    if (transaction == null) {
      action.accept(now());
    } else {
      transaction.afterCommit(() -> action.accept(System.currentTimeMillis() + clockOffset));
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
    long pulse = (now / PULSE.toMillis() + 1) * PULSE.toMillis();
    ringBy(Math.min(next, pulse));
    context.commit();
  }

  boolean isWorking() {
    return working;
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - lastRing);
  }

  @Override
  public void close() {
    close(punctuation);
    onClose.accept(this);
  }

  private static void close(@Nullable Cancellable punctuation) {
    if (punctuation != null) {
      punctuation.cancel();
    }
  }
}
