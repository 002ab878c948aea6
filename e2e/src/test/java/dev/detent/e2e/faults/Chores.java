package dev.detent.e2e.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Repeats work in the background. Closing waits for it, and throws what any of it threw. */
final class Chores implements AutoCloseable {
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final List<CompletableFuture<Void>> loops = new ArrayList<>();

  void every(long millis, Runnable chore) {
    Runnable loop =
        () -> {
          while (!closed.copy().completeOnTimeout(false, millis, TimeUnit.MILLISECONDS).join()) {
            chore.run();
          }
        };
    loops.add(CompletableFuture.runAsync(loop, work -> new Thread(work, "chore").start()));
  }

  @Override
  public void close() {
    closed.complete(true);
    loops.forEach(CompletableFuture::join);
  }
}
