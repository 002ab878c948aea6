package dev.detent.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs every new Pod inside the stand-in, and ends a deleted one as SIGTERM would. */
final class AutomaticKubelet {
  private static final Logger LOG = LoggerFactory.getLogger(AutomaticKubelet.class);
  private static final int SIGTERM_EXIT_CODE = 143;

  private final PodStore store;
  private final PodWrites writes;
  private final PodLogs logs;
  private final ScheduledExecutorService timer =
      new ScheduledThreadPoolExecutor(
          1, StandInApiServer::daemon, new ThreadPoolExecutor.DiscardPolicy());
  private volatile @Nullable Function<JsonNode, PodOutcome> outcomes;

  AutomaticKubelet(PodStore store, PodLogs logs) {
    this.store = store;
    this.writes = new PodWrites(store);
    this.logs = logs;
  }

  void run(Function<JsonNode, PodOutcome> outcomes) {
    this.outcomes = outcomes;
  }

  void onChange(PodStore.Change change) {
    Function<JsonNode, PodOutcome> decide = outcomes;
    JsonNode before = change.before();
    if (decide == null) {
      return;
    }
    if (before == null) {
      later(Duration.ZERO, change.after(), pod -> start(pod, decide.apply(pod)));
    } else if (Pods.grace(before) < 0 && Pods.grace(change.after()) >= 0 && Pods.isBound(before)) {
      later(Duration.ZERO, change.after(), this::terminate);
    }
  }

  void stop() {
    timer.shutdownNow();
  }

  private void start(JsonNode pod, PodOutcome outcome) {
    if (Pods.grace(pod) >= 0 || Pods.isFinished(pod)) {
      return;
    }
    if (!Pods.isBound(pod)) {
      writes.bind(Pods.namespace(pod), Pods.name(pod), Kubelet.NODE);
    }
    logs.append(pod, PodLogs.firstContainer(pod), outcome.output());
    report(pod, PodStatuses.running(pod));
    later(outcome.after(), pod, running -> exit(running, outcome.exitCode()));
  }

  private void terminate(JsonNode pod) {
    exit(pod, SIGTERM_EXIT_CODE);
    writes.delete(Pods.namespace(pod), Pods.name(pod), PodStatuses.deleteNow(pod));
  }

  private void exit(JsonNode pod, int exitCode) {
    if (!Pods.isFinished(pod)) {
      report(pod, PodStatuses.exited(pod, exitCode));
    }
  }

  private void report(JsonNode pod, JsonNode status) {
    writes.patch(Pods.namespace(pod), Pods.name(pod), true, Patches.STRATEGIC, status);
  }

  /** Takes a step on the Pod as it then is, unless it has gone. */
  private void later(Duration delay, JsonNode pod, Consumer<JsonNode> step) {
    Runnable guarded =
        () -> {
          synchronized (store) {
            try {
              store
                  .find(Pods.namespace(pod), Pods.name(pod))
                  .filter(current -> Pods.uid(current).equals(Pods.uid(pod)))
                  .ifPresent(step);
            } catch (RuntimeException e) {
              LOG.error("Could not run Pod {}", Pods.name(pod), e);
            }
          }
        };
    var unused = timer.schedule(guarded, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
