package dev.detent.api;

import dev.detent.api.model.Api;
import dev.detent.scheduler.EventFeed;
import dev.detent.scheduler.Scheduler;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;

/** Streams events as lines of JSON. Every event committed after the reply's headers is sent. */
final class WatchRoute {
  // Well within the idle time-outs of usual proxies.
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(10);

  // Some ten thousand events.
  private static final int BACKLOG_BYTES = 2 * 1024 * 1024;

  private final Service<Scheduler> scheduler;
  private final Streams streams;

  WatchRoute(Service<Scheduler> scheduler, Streams streams) {
    this.scheduler = scheduler;
    this.streams = streams;
  }

  void addTo(Routes routes) {
    routes.get(Api.ROOT + "/watch/events", this::watch);
  }

  private void watch(Call call) throws InterruptedException {
    Backlog backlog = new Backlog(BACKLOG_BYTES);
    try (Streams.Open stream = streams.open(call)) {
      EventFeed.Subscription subscription = subscribe(call, backlog);
      try (subscription) {
        OutputStream out =
            stream.begin("application/x-ndjson", () -> backlog.end("this instance is stopping"));
        Backlog.Batch batch;
        do {
          batch = backlog.take(KEEP_ALIVE);
          out.write(batch.lines());
          out.flush();
        } while (!batch.last());
      } catch (IOException readerGone) {
        stream.cutOff();
      }
    }
  }

  private EventFeed.Subscription subscribe(Call call, Backlog backlog) throws InterruptedException {
    String namespace = call.namespace();
    String name = call.text("name");
    String job = call.text("job");
    String prefix = namespace == null ? "" : namespace + "/";
    String suffix = name == null ? "" : "/" + name;
    try {
      return scheduler
          .get()
          .events()
          .subscribe(
              key -> key.startsWith(prefix) && key.endsWith(suffix),
              event -> {
                if (job == null || Listing.Events.isAbout(event, job)) {
                  backlog.add(event);
                }
              });
    } catch (IOException e) {
      throw new Failure(503, String.valueOf(e.getMessage()));
    }
  }
}
