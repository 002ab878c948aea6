package dev.detent.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(KafkaExtension.class)
class StreamsHostTest {
  @Test
  void aThreadThatDiesIsReplacedAndItsRecordIsReadAgain(Broker broker, @TempDir Path dir)
      throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 1);
    String group = kafka.topics().executorGroup();
    List<Thread> readers = new CopyOnWriteArrayList<>();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(kafka.topics().invocations(), Consumed.with(Serdes.String(), Serdes.String()))
        .foreach(
            (key, value) -> {
              readers.add(Thread.currentThread());
              if (readers.size() == 1) {
                throw new IllegalStateException("planted by the test");
              }
            });

    try (StreamsHost host =
            StreamsHost.start(
                group,
                builder.build(),
                new Alarms(Duration.ZERO),
                kafka,
                new HostSettings(dir, URI.create("http://127.0.0.1:1")),
                TopicSetup.ensure(kafka, group));
        var producer =
            new KafkaProducer<>(kafka.client(), new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>(kafka.topics().invocations(), "k", "v")).get();

      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> host.failure().isDone() || (readers.size() > 1 && host.health().ready()));
      assertThat(host.failure()).isNotDone();
      assertThat(readers.get(1)).isNotSameAs(readers.get(0));
    }
  }
}
