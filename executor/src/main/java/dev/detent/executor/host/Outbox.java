package dev.detent.executor.host;

import dev.detent.executor.core.Action;
import dev.detent.schemas.Json;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.JobStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Writes one incarnation's records, inside the Streams transaction. */
final class Outbox {
  /** Orders in one record: some hundred kilobytes at most. */
  private static final int MAX_ORDERS = 250;

  private final String incarnation = UUID.randomUUID().toString();
  private final ProcessorContext<String, byte[]> context;
  private final Wiring wiring;
  private final String helloKey;
  private boolean fenced;
  private boolean spoken;
  private long lastSentNanos;

  Outbox(ProcessorContext<String, byte[]> context, Wiring wiring) {
    this.context = context;
    this.wiring = wiring;
    helloKey = wiring.ownership().keyFor(context.taskId().partition());
  }

  /**
   * A record is being processed. From now on every commit carries offsets, which the group refuses
   * from a member that it has dropped.
   */
  void recordArrived() {
    fenced = true;
    if (!spoken) {
      // The hello goes before any intent of this incarnation.
      hello();
    }
  }

  boolean isOwn(InboxRecord.Stamp stamp) {
    return stamp.incarnation().equals(incarnation);
  }

  /** Says hello, unless something was sent within the given time. */
  void helloUnlessWithin(Duration time) {
    if (!spoken || wiring.ownership().nanoTime() - lastSentNanos >= time.toNanos()) {
      hello();
    }
  }

  void hello() {
    send(ExecutorTopology.INBOX_SINK, helloKey, new InboxRecord.Hello(stamp()));
  }

  void write(String key, List<Action> actions) {
    List<Action.Order> orders = new ArrayList<>();
    for (Action action : actions) {
      if (action instanceof Action.Order order) {
        orders.add(order);
      } else if (action instanceof Action.Report report) {
        send(ExecutorTopology.STATUS_SINK, key, signed(report.status()));
      }
    }
    for (int from = 0; from < orders.size(); from += MAX_ORDERS) {
      List<Action.Order> some = orders.subList(from, Math.min(orders.size(), from + MAX_ORDERS));
      send(ExecutorTopology.INBOX_SINK, key, new InboxRecord.Intent(stamp(), some));
    }
  }

  private InboxRecord.Stamp stamp() {
    spoken = true;
    lastSentNanos = wiring.ownership().nanoTime();
    return new InboxRecord.Stamp(incarnation, fenced ? lastSentNanos : null);
  }

  private JobStatus signed(JobStatus s) {
    return new JobStatus(
        s.job(),
        s.uid(),
        s.trigger(),
        s.slot(),
        s.at(),
        s.phase(),
        s.reason(),
        s.message(),
        s.progress(),
        s.tasks(),
        wiring.url());
  }

  private void send(String sink, String key, Versioned value) {
    context.forward(new Record<>(key, Json.bytes(value), context.currentSystemTimeMs()), sink);
  }
}
