package dev.detent.executor.pod;

import dev.detent.executor.pod.RequestQueue.Kind;
import dev.detent.executor.pod.RequestQueue.Lane;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends each task's next request, one at a time, within the rate and the threads allowed. Apart
 * from {@link #close}, it is used only on the event loop.
 */
final class Dispatcher implements AutoCloseable {
  /** More than one namespace can occupy, and enough for the default rate at 200 ms a request. */
  static final int THREADS = 64;

  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final Duration BETWEEN_WARNINGS = Duration.ofSeconds(10);

  private final EventLoop loop;
  private final StepRunner runner;
  private final Consumer<TrackedTask> onDone;
  private final RateLimit rate;
  private final RequestQueue<TrackedTask> queue = new RequestQueue<>();
  private final Map<TrackedTask, Future<?>> timers = new HashMap<>();
  private final Set<TrackedTask> inFlight = new HashSet<>();
  private final Set<TrackedTask> dropped = new HashSet<>();
  // Bounded by inFlight. With no queue, a request goes to the thread that was busy last, whose
  // buffers are warm.
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.MINUTES,
          new SynchronousQueue<>(),
          EventLoop.daemons("pod-request"),
          new ThreadPoolExecutor.DiscardPolicy());
  private @Nullable Future<?> wakeUp;
  private long nextWarning = System.nanoTime();

  Dispatcher(
      EventLoop loop, StepRunner runner, int requestsPerSecond, Consumer<TrackedTask> onDone) {
    this.loop = loop;
    this.runner = runner;
    this.onDone = onDone;
    this.rate = new RateLimit(requestsPerSecond, System.nanoTime());
  }

  /** To be called after anything about the task has changed. */
  void update(TrackedTask task) {
    if (!inFlight.contains(task)) {
      plan(task);
      pump();
    }
  }

  /** Makes no more requests for the task, and ignores the answer to one in flight. */
  void drop(TrackedTask task) {
    cancelTimer(task);
    queue.remove(task);
    if (inFlight.contains(task)) {
      dropped.add(task);
    }
  }

  boolean isInFlight(TrackedTask task) {
    return inFlight.contains(task);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void plan(TrackedTask task) {
    cancelTimer(task);
    Optional<Step> step = task.advance();
    long wait = task.backoff.nanosLeft(System.nanoTime());
    if (step.isPresent() && wait == 0) {
      queue.put(task, new Lane(kind(task), task.id.namespace()));
      return;
    }
    queue.remove(task);
    if (step.isPresent()) {
      timers.put(task, loop.runAfter(wait, () -> update(task)));
    } else if (task.isDone()) {
      onDone.accept(task);
    }
  }

  private void pump() {
    while (inFlight.size() < THREADS && !queue.isEmpty() && wakeUp == null) {
      long wait = rate.nanosLeft(System.nanoTime());
      if (wait > 0) {
        wakeUp = loop.runAfter(wait, this::wake);
        return;
      }
      Optional<RequestQueue.Turn<TrackedTask>> turn = queue.poll();
      if (turn.isEmpty()) {
        return;
      }
      send(turn.get().item(), turn.get().lane());
    }
  }

  private void wake() {
    wakeUp = null;
    pump();
  }

  private void send(TrackedTask task, Lane lane) {
    // Any change to a waiting task plans it afresh, so this is the step that it queued for.
    Step step = task.advance().orElseThrow();
    long now = System.nanoTime();
    rate.take(now);
    inFlight.add(task);
    task.begin(step, now);
    threads.execute(
        () -> {
          Step.Result result = runner.run(task.id, step);
          loop.run(() -> finish(task, lane, step, result));
        });
  }

  private void finish(TrackedTask task, Lane lane, Step step, Step.Result result) {
    long now = System.nanoTime();
    inFlight.remove(task);
    queue.finished(lane);
    if (result instanceof Step.Answer answer && answer.reply().code() == 429) {
      rate.notBefore(now + answer.reply().retryAfter().toNanos());
    }
    if (!dropped.remove(task)) {
      task.finish(step, result, now);
      warnIfFailing(task, step, result, now);
      plan(task);
    }
    pump();
  }

  /** Gives the code but not the message, which can quote values from the Pod. */
  private void warnIfFailing(TrackedTask task, Step step, Step.Result result, long now) {
    if (result instanceof Step.Answer answer
        && !answer.reply().ok()
        && task.backoff.nanosLeft(now) > 0
        && now - nextWarning >= 0) {
      nextWarning = now + BETWEEN_WARNINGS.toNanos();
      int code = answer.reply().code();
      LOG.warn(
          "{} of Pod {}/{} got {}, and will be tried again",
          step.getClass().getSimpleName(),
          task.id.namespace(),
          task.id.name(),
          code > 0 ? "HTTP " + code : "no answer");
    }
  }

  private void cancelTimer(TrackedTask task) {
    Future<?> timer = timers.remove(task);
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private static Kind kind(TrackedTask task) {
    if (task.backoff.isRetrying()) {
      return Kind.RETRY;
    }
    if (task.wishes.cleansUp()) {
      return Kind.CLEAN_UP;
    }
    return task.creation.create().isPresent() ? Kind.CREATE : Kind.FOLLOW;
  }
}
