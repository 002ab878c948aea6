package dev.detent.executor.pod;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that reads and changes the runtime's state, which therefore needs no locks. It
 * never waits for the cluster. Work handed to it after {@link #close} is dropped.
 */
final class EventLoop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);
  // Enough to keep the loop busy; beyond it, changes wait in the socket instead of the heap.
  private static final int MAX_WAITING_CHANGES = 1_024;

  private final Semaphore room = new Semaphore(MAX_WAITING_CHANGES);
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, daemons("pods"), new ThreadPoolExecutor.DiscardPolicy());

  EventLoop() {
    thread.setRemoveOnCancelPolicy(true);
  }

  static ThreadFactory daemons(String name) {
    return work -> {
      Thread thread = new Thread(work, "detent-" + name);
      thread.setDaemon(true);
      return thread;
    };
  }

  void run(Runnable work) {
    thread.execute(logging(work));
  }

  /** Blocks while the loop is far behind. */
  void runWhenThereIsRoom(Runnable work) throws InterruptedException {
    room.acquire();
    run(
        () -> {
          room.release();
          work.run();
        });
  }

  Future<?> runAfter(long nanos, Runnable work) {
    return thread.schedule(logging(work), nanos, TimeUnit.NANOSECONDS);
  }

  void repeat(Duration interval, Runnable work) {
    long nanos = interval.toNanos();
    var unused = thread.scheduleWithFixedDelay(logging(work), nanos, nanos, TimeUnit.NANOSECONDS);
  }

  /** Waits a moment for the work in hand, so that nothing is reported after it returns. */
  @Override
  public void close() {
    thread.shutdownNow();
    try {
      thread.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Runnable logging(Runnable work) {
    return () -> {
      try {
        work.run();
      } catch (RuntimeException e) {
        LOG.error("The Pod runtime failed to take a step", e);
      }
    };
  }
}
