package dev.detent.cli.service;

import dev.detent.cli.terminal.Failure;
import dev.detent.kafka.Health;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a service running until a signal or a failure, and then stops its parts in order. */
final class Lifetime {
  private static final Logger LOG = LoggerFactory.getLogger(Lifetime.class);

  // Within Kubernetes' default grace period of 30 s.
  private static final Duration STOP_LIMIT = Duration.ofSeconds(25);

  private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private volatile boolean stopping;
  private volatile int exitCode;

  void stopOnExit() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "stop"));
  }

  /** The part is stopped before all that are already known. */
  void stopFirst(AutoCloseable part) {
    parts.addFirst(part);
  }

  /** The service fails when this does. */
  void watch(CompletableFuture<String> partFailure) {
    var unused = partFailure.thenAccept(failure::complete);
  }

  /** Returns once the parts are ready, which can take as long as Kafka does. */
  void awaitReady(List<Supplier<Health>> healths) throws Failure, InterruptedException {
    while (!healths.stream().allMatch(health -> health.get().ready())) {
      if (failure.isDone()) {
        throw new Failure(failure.join());
      }
      Thread.sleep(20);
    }
  }

  /** Never returns if it is a signal that ends the service. */
  Failure awaitFailure() {
    return new Failure(failure.join());
  }

  /** Notes that the exit is not a clean one, unless a signal came first and is the real cause. */
  void failed(int code) throws InterruptedException {
    if (stopping) {
      Thread.currentThread().join();
    }
    exitCode = code;
  }

  private void stop() {
    stopping = true;
    Thread closer = new Thread(this::closeParts, "close");
    closer.start();
    try {
      closer.join(STOP_LIMIT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // The JVM would report a signal as 130 or 143, which supervisors take for a crash.
    Runtime.getRuntime().halt(exitCode);
  }

  private void closeParts() {
    for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        LOG.warn("Did not stop cleanly: {}", e.toString());
      }
    }
  }
}
