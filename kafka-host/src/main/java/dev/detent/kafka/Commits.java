package dev.detent.kafka;

import java.time.Instant;
import java.util.function.LongConsumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** One task's say in when its thread commits. Close it with the task. */
public final class Commits implements AutoCloseable {
  private final ProcessorContext<?, ?> context;
  private final long clockOffset;
  private final @Nullable Transaction transaction;
  private final Wakeup later;

  /** The transaction is absent under a test driver, which commits by itself. */
  Commits(ProcessorContext<?, ?> context, long clockOffset, @Nullable Transaction transaction) {
    this.context = context;
    this.clockOffset = clockOffset;
    this.transaction = transaction;
    this.later = new Wakeup(context, time -> context.commit());
  }

  public void now() {
    if (transaction != null) {
      transaction.want();
    }
    context.commit();
  }

  /**
   * At once on a quiet thread. On a busy one, after enough other work to be worth a commit's cost.
   */
  public void soon() {
    if (transaction == null) {
      return;
    }
    transaction.want();
    if (later.isSet()) {
      return;
    }
    long wait = transaction.millisUntilWorthIt();
    if (wait <= 0) {
      context.commit();
    } else {
      later.set(System.currentTimeMillis() + wait);
      transaction.afterCommit(later::cancel);
    }
  }

  /**
   * Commits at this time, and no sooner: nothing that the thread has written, or writes before it
   * commits, reaches a {@code read_committed} consumer until then. The thread stands still
   * meanwhile, so the time must be near.
   *
   * @return false where that cannot be done
   */
  public boolean at(long time) {
    if (transaction != null) {
      transaction.holdUntil(Instant.ofEpochMilli(time - clockOffset));
      now();
    }
    return transaction != null;
  }

  /** Calls back, with the time, if and when what has been written so far is committed. */
  public void afterwards(LongConsumer action) {
    if (transaction == null) {
      action.accept(context.currentSystemTimeMs() + clockOffset);
    } else {
      transaction.afterCommit(() -> action.accept(System.currentTimeMillis() + clockOffset));
    }
  }

  @Override
  public void close() {
    later.cancel();
  }
}
