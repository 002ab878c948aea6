package dev.detent.api;

import dev.detent.api.model.WatchLine;
import dev.detent.schemas.Json;
import dev.detent.schemas.message.Event;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** The lines that one watcher has yet to be sent. Adding never blocks, and memory is bounded. */
final class Backlog {
  static final String TOO_SLOW = "this watch fell too far behind; list again, then watch again";

  private final int maxBytes;
  private final ByteArrayOutputStream lines = new ByteArrayOutputStream();
  private boolean ended;

  /** Some lines, and whether they are the last. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Batch(byte[] lines, boolean last) {}

  Backlog(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  synchronized void add(Event event) {
    if (lines.size() > maxBytes) {
      end(TOO_SLOW);
    }
    write(new WatchLine(event, null));
  }

  synchronized void end(String why) {
    write(new WatchLine(null, why));
    ended = true;
  }

  /** Waits for lines, and gives a keep-alive if none come. */
  synchronized Batch take(Duration patience) throws InterruptedException {
    long until = System.nanoTime() + patience.toNanos();
    while (lines.size() == 0 && !ended && until - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
    }
    if (lines.size() == 0) {
      write(new WatchLine(null, null));
    }
    Batch batch = new Batch(lines.toByteArray(), ended);
    lines.reset();
    return batch;
  }

  private synchronized void write(WatchLine line) {
    if (!ended) {
      lines.writeBytes(Json.bytes(line));
      lines.write('\n');
      notifyAll();
    }
  }
}
