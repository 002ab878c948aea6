package dev.detent.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.kafka.Topics;
import dev.detent.scheduler.store.Letter;
import dev.detent.scheduler.store.Records;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;

/** The two sub-topologies. Their order and the stores' names are part of the stored format. */
final class SchedulerTopology {
  private static final String SCHEDULE = "schedule";

  private SchedulerTopology() {}

  static Topology build(Wiring wiring) {
    return build(wiring, () -> new SchedulerProcessor(wiring));
  }

  static Topology build(
      Wiring wiring, ProcessorSupplier<String, byte[], String, byte[]> processor) {
    Topics topics = wiring.topics();
    Topology topology = new Topology();
    topology.addSource(
        "inbox",
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        topics.schedulerInbox(),
        topics.jobStatus());
    topology.addProcessor(SCHEDULE, processor, "inbox");
    for (String store : List.of(Records.MACHINES, Records.MANIFESTS, Records.RECORDS)) {
      topology.addStateStore(
          Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray()),
          SCHEDULE);
    }
    topology.addSink(
        Outbox.INVOCATIONS,
        topics.invocations(),
        new StringSerializer(),
        new ByteArraySerializer(),
        SCHEDULE);
    topology.addSink(
        Outbox.EVENTS,
        topics.events(),
        new StringSerializer(),
        new ByteArraySerializer(),
        SCHEDULE);
    topology.addSink(
        Outbox.INBOX,
        topics.schedulerInbox(),
        new StringSerializer(),
        new ByteArraySerializer(),
        helloStaysHome(),
        SCHEDULE);

    topology.addSource(
        "input",
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        topics.jobConfigs(),
        topics.commands());
    topology.addProcessor("intake", () -> new Intake(topics, wiring.alarms()), "input");
    topology.addSink(
        "by-key",
        topics.schedulerInbox(),
        new StringSerializer(),
        new ByteArraySerializer(),
        "intake");
    return topology;
  }

  @SuppressWarnings("removal") // The form without headers is still the only abstract one.
  private static StreamPartitioner<String, byte[]> helloStaysHome() {
    return (topic, key, value, partitions) ->
        Letter.of(value)
            .filter(letter -> letter.kind() == Letter.Kind.HELLO)
            .map(hello -> Set.of(Integer.valueOf(new String(hello.body(), UTF_8))));
  }
}
