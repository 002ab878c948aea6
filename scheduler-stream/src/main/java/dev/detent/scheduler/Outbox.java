package dev.detent.scheduler;

import dev.detent.kafka.Commits;
import dev.detent.scheduler.core.Effect;
import dev.detent.scheduler.store.Letter;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where one task's records leave for their topics. */
final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

  static final String INVOCATIONS = "invocations";
  static final String EVENTS = "events";
  static final String INBOX = "to-inbox";

  private final ProcessorContext<String, byte[]> context;
  private final SchedulerMetrics metrics;
  private List<LongConsumer> uncounted = new ArrayList<>();
  private final StartJson startJson = new StartJson();
  private long bytesSent;

  Outbox(ProcessorContext<String, byte[]> context, SchedulerMetrics metrics) {
    this.context = context;
    this.metrics = metrics;
  }

  void event(Event event) {
    send(EVENTS, event.key(), Json.bytes(event));
    uncounted.add(time -> metrics.count(event));
  }

  /** Tells of a fault of ours, so that no schedule stops in silence. */
  void fault(String key, @Nullable String request, Exception cause, Instant now) {
    LOG.error("Cannot deal with {}", key, cause);
    event(
        new Event.Rejected(
            key,
            now,
            request,
            List.of(new Problem("", "the scheduler cannot deal with this JobConfig: " + cause)),
            false));
  }

  void invocation(String key, Invocation invocation) {
    send(INVOCATIONS, key, Json.bytes(invocation));
  }

  void scheduledStart(Event.Started job, byte[] startTail) {
    send(INVOCATIONS, job.key(), startJson.invocation(job, startTail));
    send(EVENTS, job.key(), startJson.event(job));
  }

  void count(Effect.Start start) {
    uncounted.add(time -> metrics.count(start, time));
  }

  void letter(String key, Letter letter) {
    send(INBOX, key, letter.toBytes());
  }

  /** Has what was sent since the last call counted, if and when it is committed. */
  void countOnceCommitted(Commits commits) {
    if (!uncounted.isEmpty()) {
      List<LongConsumer> sent = uncounted;
      uncounted = new ArrayList<>();
      commits.afterwards(time -> sent.forEach(count -> count.accept(time)));
    }
  }

  long bytesSent() {
    return bytesSent;
  }

  /** A new record, so that it carries neither the time nor the headers of the input. */
  private void send(String sink, String key, byte[] value) {
    bytesSent += value.length;
    context.forward(new Record<>(key, value, context.currentSystemTimeMs()), sink);
  }
}
