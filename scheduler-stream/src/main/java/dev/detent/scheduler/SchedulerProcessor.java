package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.kafka.Alarm;
import dev.detent.scheduler.core.Input;
import dev.detent.scheduler.store.Letter;
import dev.detent.scheduler.store.Records;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobStatus;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One partition's Streams task: feeds its records and its timers to a {@link Partition}. */
final class SchedulerProcessor implements Processor<String, byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(SchedulerProcessor.class);

  private final Wiring wiring;
  private @Nullable Running running;

  SchedulerProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    running = new Running(context);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    requireNonNull(running).process(requireNonNullElse(record.key(), ""), record.value());
  }

  @Override
  public void close() {
    if (running != null) {
      running.close();
      running = null;
    }
  }

  /** One incarnation of the task. An aborted transaction ends it, and its memory with it. */
  private final class Running {
    private final ProcessorContext<String, byte[]> context;
    private final int number;
    private final String incarnation = UUID.randomUUID().toString();
    private final Outbox outbox;
    private final Partition partition;
    private final PartitionView view;
    private final Alarm alarm;
    private final Pacer pacer;
    private boolean helloSent;
    private boolean firing;

    Running(ProcessorContext<String, byte[]> context) {
      this.context = context;
      this.number = context.taskId().partition();
      this.outbox = new Outbox(context, wiring.metrics());
      Records records =
          new Records(
              context.getStateStore(Records.MANIFESTS), context.getStateStore(Records.RECORDS));
      this.partition =
          new Partition(
              context.getStateStore(Records.MACHINES),
              records,
              outbox,
              new Loader(wiring.startBudget()));
      this.view = partition.view();
      this.alarm = wiring.alarms().create(context, this::ring);
      this.pacer = new Pacer(partition, outbox, alarm, wiring);
    }

    void process(String key, byte @Nullable [] value) {
      Instant now = pacer.now();
      String topic = context.recordMetadata().orElseThrow().topic();
      if (value == null) {
        unreadable(topic, key, "it has no value");
      } else if (topic.equals(wiring.topics().jobStatus())) {
        report(topic, key, value, now);
      } else {
        Letter.of(value)
            .ifPresentOrElse(
                letter -> open(key, letter, now),
                () -> unreadable(topic, key, "Detent did not write it"));
      }
      outbox.countOnceCommitted(alarm.commits());
      alarm.commits().soon();
      if (firing) {
        alarm.ringBy(pacer.nextRing(now.toEpochMilli()));
      }
    }

    private void report(String topic, String key, byte[] value, Instant now) {
      try {
        JobStatus status = Versioned.read(value, JobStatus.class);
        if (Key.parse(key).isEmpty()) {
          throw new IOException("its key is not namespace/name");
        }
        partition.take(key, new Input.Report(status), now);
      } catch (IOException e) {
        unreadable(topic, key, String.valueOf(e.getMessage()));
      }
    }

    private void open(String key, Letter letter, Instant now) {
      if (letter.kind() == Letter.Kind.HELLO) {
        if (letter.origin().equals(incarnation)) {
          firing = true;
          wiring.views().put(number, view);
          alarm.markWorking();
          alarm.ringBy(0);
        }
        return;
      }
      Letters.Opened opened = Letters.open(key, letter);
      if (opened instanceof Letters.Take take) {
        partition.take(key, take.input(), now);
      } else if (opened instanceof Letters.Forward forward) {
        outbox.letter(forward.key(), forward.letter());
      } else if (opened instanceof Letters.BadKey bad) {
        outbox.event(new Event.Rejected(key, now, letter.request(), bad.problems(), false));
      }
    }

    /**
     * Nothing fires until the task has read a record that it sent to itself. Only a commit with
     * input offsets is checked against the group, so without one a frozen instance could wake and
     * commit for a partition that it has lost. And by then the reports of an outage have been read,
     * so a Job that ended in it no longer blocks its successor.
     */
    private long ring(long millis) {
      if (!firing) {
        if (!helloSent) {
          outbox.letter(
              "",
              new Letter(
                  Letter.Kind.HELLO, null, incarnation, Integer.toString(number).getBytes(UTF_8)));
          helloSent = true;
        }
        return Alarm.NEVER;
      }
      long next = pacer.ring(millis);
      outbox.countOnceCommitted(alarm.commits());
      return next;
    }

    private void unreadable(String topic, String key, String cause) {
      wiring.metrics().countUnreadable(topic);
      LOG.warn(
          "Passing over a record of {}, partition {}, offset {}: {}",
          topic,
          number,
          context.recordMetadata().orElseThrow().offset(),
          cause);
      Problem problem =
          Intake.shorten(new Problem("", "a record of " + topic + " is unreadable: " + cause));
      outbox.event(
          new Event.Rejected(
              Intake.shorten(key),
              Instant.ofEpochMilli(alarm.now()),
              null,
              List.of(problem),
              false));
    }

    void close() {
      wiring.views().remove(number, view);
      alarm.close();
      partition.close();
    }
  }
}
