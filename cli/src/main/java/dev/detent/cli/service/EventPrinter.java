package dev.detent.cli.service;

import dev.detent.cli.terminal.EventLines;
import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.message.Event;
import java.io.PrintWriter;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Prints events on a thread of its own, so that a stalled terminal cannot hold up the API's
 * answers.
 */
final class EventPrinter implements Consumer<Event> {
  // Room for tens of thousands of slots that come due together.
  private final BlockingQueue<Event> waiting = new ArrayBlockingQueue<>(50_000);
  private final AtomicLong dropped = new AtomicLong();

  @Override
  public void accept(Event event) {
    if (!waiting.offer(event)) {
      dropped.incrementAndGet();
    }
  }

  /** Prints the events so far, and all that follow. */
  void start(PrintWriter out) {
    Thread printer = new Thread(() -> print(out), "event-printer");
    printer.setDaemon(true);
    printer.start();
  }

  private void print(PrintWriter out) {
    try {
      while (true) {
        out.println(String.join("\n", EventLines.withOutput(waiting.take())));
        if (waiting.isEmpty() && dropped.get() > 0) {
          out.println(
              Printable.count(dropped.getAndSet(0), "event")
                  + " came too fast to print; see 'detent events'.");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
