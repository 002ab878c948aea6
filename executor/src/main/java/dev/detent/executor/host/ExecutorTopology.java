package dev.detent.executor.host;

import dev.detent.kafka.Topics;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/** The executor's topology: one processor, which reads back what it writes to its inbox. */
final class ExecutorTopology {
  static final String STORE = "jobs";
  static final String INBOX_SINK = "to-inbox";
  static final String STATUS_SINK = "to-job-status";

  private ExecutorTopology() {}

  static String changelog(Topics topics) {
    return topics.executorGroup() + "-" + STORE + "-changelog";
  }

  static Topology build(Wiring wiring) {
    return build(wiring, wiring.topics().executorInbox(), Stores.persistentKeyValueStore(STORE));
  }

  /** Lets a test stand in the loop, and start from a store with contents. */
  static Topology build(Wiring wiring, String loopBack, KeyValueBytesStoreSupplier store) {
    Topics topics = wiring.topics();
    var keys = new StringSerializer();
    var values = new ByteArraySerializer();
    return new Topology()
        // Streams takes the older record first. Invocations count as just arrived, so that no
        // backlog of them keeps the inbox, and with it the lease, waiting.
        .addSource(
            AutoOffsetReset.earliest(),
            "invocations",
            new WallclockTimestampExtractor(),
            new StringDeserializer(),
            new ByteArrayDeserializer(),
            topics.invocations())
        .addSource(
            "inbox", new StringDeserializer(), new ByteArrayDeserializer(), topics.executorInbox())
        .addProcessor("executor", () -> new JobProcessor(wiring), "invocations", "inbox")
        .addStateStore(
            Stores.keyValueStoreBuilder(store, Serdes.String(), Serdes.ByteArray()), "executor")
        .addSink(INBOX_SINK, loopBack, keys, values, "executor")
        .addSink(STATUS_SINK, topics.jobStatus(), keys, values, "executor");
  }
}
