package dev.detent.executor.host;

import static java.util.Objects.requireNonNull;

import dev.detent.executor.core.JobStore;
import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Invocation;
import java.io.IOException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Reads both of a partition's topics, and passes on what is readable. */
final class JobProcessor implements Processor<String, byte[], String, byte[]> {
  /** Kubernetes' limit on any name. Each of these is repeated in every order. */
  private static final int MAX_NAME = 253;

  private final Wiring wiring;
  private @Nullable ProcessorContext<String, byte[]> context;
  private @Nullable Incarnation incarnation;

  JobProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    String changelog = ExecutorTopology.changelog(wiring.topics());
    JobStore store =
        new KafkaJobStore(
            context.getStateStore(ExecutorTopology.STORE),
            wiring.ownership().partitions(),
            (key, cause) -> wiring.metrics().skipped(changelog, key, cause));
    incarnation = new Incarnation(context, store, wiring);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    RecordMetadata source = requireNonNull(context).recordMetadata().orElseThrow();
    Incarnation owner = requireNonNull(incarnation);
    try {
      if (source.topic().equals(wiring.topics().invocations())) {
        owner.invoked(record.key(), invocation(record, source));
      } else {
        owner.received(inboxRecord(record, source), record.timestamp());
      }
    } catch (IOException e) {
      String place = "partition %d, offset %d".formatted(source.partition(), source.offset());
      wiring.metrics().skipped(source.topic(), place, e.getMessage());
    }
  }

  @Override
  public void close() {
    if (incarnation != null) {
      incarnation.close();
      incarnation = null;
    }
  }

  private Invocation invocation(Record<String, byte[]> record, RecordMetadata source)
      throws IOException {
    Invocation invocation = read(record, source, Invocation.class);
    if (Key.parse(record.key()).isEmpty()) {
      throw new IOException("the key is not namespace/name");
    }
    checkName("job", invocation.job());
    checkName("uid", invocation.uid());
    if (invocation instanceof Invocation.Start start) {
      checkName("namespace", start.namespace());
    }
    return invocation;
  }

  private InboxRecord inboxRecord(Record<String, byte[]> record, RecordMetadata source)
      throws IOException {
    InboxRecord value = read(record, source, InboxRecord.class);
    if (value instanceof InboxRecord.Seen seen && !seen.task().key().equals(record.key())) {
      throw new IOException("the key is not that of the task's Job");
    }
    return value;
  }

  private <T extends Versioned> T read(
      Record<String, byte[]> record, RecordMetadata source, Class<T> type) throws IOException {
    if (record.key() == null || record.value() == null) {
      throw new IOException("it has no key, or no value");
    }
    if (record.value().length > Limits.RECORD_BYTES) {
      throw new IOException("it is larger than %d bytes".formatted(Limits.RECORD_BYTES));
    }
    T value = Versioned.read(record.value(), type);
    if (wiring.ownership().partitionOf(record.key()) != source.partition()) {
      throw new IOException("its key belongs to another partition; produce with murmur2");
    }
    return value;
  }

  private static void checkName(String field, String name) throws IOException {
    if (name.isEmpty() || name.length() > MAX_NAME || name.indexOf('\0') >= 0) {
      throw new IOException(field + ": is not a name");
    }
  }
}
