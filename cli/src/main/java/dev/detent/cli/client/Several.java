package dev.detent.cli.client;

import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Does one thing to several targets at once, and reports on them in their order. */
record Several(PrintWriter out, PrintWriter err) {
  // Each answer waits for a commit, which requests that arrive together share. More than this would
  // tie up too many of the server's threads.
  private static final int AT_ONCE = 32;

  /** What is done to one target. It gives the line to print, if any. */
  interface Action {
    Optional<String> on(Target target) throws Failure;
  }

  /** Goes on after a refusal, as kubectl does, and gives the exit code. */
  int each(List<Target> targets, Action action) throws Failure {
    List<Callable<Optional<String>>> calls =
        targets.stream()
            .distinct()
            .<Callable<Optional<String>>>map(target -> () -> action.on(target))
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
    try {
      int exitCode = 0;
      for (int from = 0; from < calls.size(); from += AT_ONCE) {
        var group = calls.subList(from, Math.min(from + AT_ONCE, calls.size()));
        exitCode = Math.max(exitCode, report(threads.invokeAll(group)));
      }
      return exitCode;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("Interrupted", e);
    } finally {
      threads.shutdownNow();
    }
  }

  /** Says all that was done before it gives up at a failure that is no refusal. */
  private int report(List<Future<Optional<String>>> group) throws Failure, InterruptedException {
    int exitCode = 0;
    Throwable fatal = null;
    for (Future<Optional<String>> result : group) {
      try {
        result.get().map(Printable::line).ifPresent(out::println);
      } catch (ExecutionException e) {
        if (e.getCause() instanceof Refused refused) {
          refused.lines().forEach(line -> err.println(Printable.line(line)));
          exitCode = 1;
        } else if (fatal == null) {
          fatal = e.getCause();
        }
      }
    }
    if (fatal instanceof Failure failure) {
      throw failure;
    }
    if (fatal != null) {
      throw fatal instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(fatal);
    }
    return exitCode;
  }
}
