package dev.detent.api;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** The replies that stay open: watches and logs. Each holds a thread, so they are counted. */
final class Streams implements AutoCloseable {
  // Leaves half of Jetty's 250 threads for probes and short requests.
  private static final int MAX_OPEN = 128;

  private final Semaphore places = new Semaphore(MAX_OPEN);
  private final Set<Open> open = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService sweeper =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "stream-sweeper");
            thread.setDaemon(true);
            return thread;
          });

  Streams() {
    var unused =
        sweeper.scheduleWithFixedDelay(
            () -> open.forEach(Open::endIfDeserted), 1, 1, TimeUnit.SECONDS);
  }

  /** One open reply. It belongs to the thread that opened it. */
  final class Open implements AutoCloseable {
    private final Call call;
    private final EndPoint connection;
    private final Thread thread = Thread.currentThread();
    private @Nullable Closeable source;
    private boolean ended;

    private Open(Call call) {
      this.call = call;
      this.connection =
          ServletContextRequest.getServletContextRequest(call.context().req())
              .getConnectionMetaData()
              .getConnection()
              .getEndPoint();
    }

    /** Sends the headers. The source is closed if the reader goes, or the server stops. */
    OutputStream begin(String contentType, Closeable source) throws IOException {
      synchronized (this) {
        this.source = source;
      }
      // Tells nginx not to hold lines back.
      call.context().contentType(contentType).header("X-Accel-Buffering", "no");
      call.context().res().flushBuffer();
      open.add(this);
      return call.context().res().getOutputStream();
    }

    /** Copies text as it comes. If it breaks off, so does the reply, which the reader can tell. */
    void copy(InputStream text) {
      try (text) {
        OutputStream out =
            begin(
                Call.TEXT,
                () -> {
                  cutOff();
                  thread.interrupt();
                  text.close();
                });
        byte[] buffer = new byte[16 * 1024];
        for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
          out.write(buffer, 0, length);
          out.flush();
        }
      } catch (IOException e) {
        cutOff();
      }
    }

    void cutOff() {
      connection.close();
    }

    /** Jetty learns of a closed connection only by writing, and a task may be silent for hours. */
    private synchronized void endIfDeserted() {
      try {
        if (!ended && connection.fill(BufferUtil.allocate(1)) != 0) {
          end();
        }
      } catch (IOException e) {
        end();
      }
    }

    private synchronized void end() {
      try {
        if (!ended && source != null) {
          ended = true;
          source.close();
        }
      } catch (IOException | RuntimeException e) {
        cutOff();
      }
    }

    @Override
    public synchronized void close() {
      if (ended) {
        // An interrupt meant for the source must not reach Jetty's next request.
        var unused = Thread.interrupted();
      }
      ended = true;
      open.remove(this);
      places.release();
    }
  }

  Open open(Call call) {
    if (!places.tryAcquire()) {
      throw new Failure(503, "this instance has " + MAX_OPEN + " watches and logs open already");
    }
    return new Open(call);
  }

  @Override
  public void close() {
    sweeper.shutdownNow();
    open.forEach(Open::end);
    try {
      // Time for last lines to go out.
      var unused = places.tryAcquire(MAX_OPEN, 500, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
