package dev.detent.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import dev.detent.testkit.TopicReader;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(KafkaExtension.class)
class TransactionJanitorTest {
  private static KafkaProducer<String, String> openTransaction(KafkaSettings kafka, String id)
      throws Exception {
    Properties properties = kafka.client();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id);
    // Far beyond the test's patience, so that only the janitor can end it.
    properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 600_000);
    var producer = new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(kafka.topics().events(), id)).get();
    return producer;
  }

  @Test
  void itAbortsForAnInstanceThatHasLeftAndForNoOneElse(Broker broker, @TempDir Path dir)
      throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 1);
    TopicSetup.Layout layout = TopicSetup.ensure(kafka, kafka.topics().schedulerGroup());
    String group = kafka.topics().schedulerGroup();
    CountDownLatch release = new CountDownLatch(1);
    Alarms alarms = new Alarms(Duration.ZERO);
    Topology topology =
        new Topology()
            .addSource(
                "in", new StringDeserializer(), new StringDeserializer(), kafka.topics().commands())
            .addProcessor("hold", () -> new HoldsItsTransaction(alarms, release), "in")
            .addSink(
                "out",
                kafka.topics().invocations(),
                new StringSerializer(),
                new StringSerializer(),
                "hold");

    try (Admin admin = Admin.create(kafka.client());
        TopicReader out = broker.read(kafka.topics().invocations());
        StreamsHost host =
            StreamsHost.start(
                group,
                topology,
                alarms,
                kafka,
                new HostSettings(dir, URI.create("http://127.0.0.1:1")),
                layout)) {
      await().atMost(Duration.ofSeconds(60)).until(() -> open(admin, kafka).size() == 1);
      String member = open(admin, kafka).get(0);
      String stranger = kafka.prefix() + ".other-" + UUID.randomUUID() + "-1";
      try (var ofStranger = openTransaction(kafka, stranger);
          var ofDead = openTransaction(kafka, group + "-" + UUID.randomUUID() + "-1")) {
        await()
            .atMost(Duration.ofSeconds(30))
            .untilAsserted(
                () -> assertThat(open(admin, kafka)).containsExactlyInAnyOrder(member, stranger));
        assertThatThrownBy(ofDead::commitTransaction).isInstanceOf(KafkaException.class);
        ofStranger.commitTransaction();
      } finally {
        assertThat(host.health().ready()).isFalse();
        release.countDown();
      }
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> host.health().ready() && out.records().size() == 1);
    }
  }

  private static List<String> open(Admin admin, KafkaSettings kafka) throws Exception {
    return admin.listTransactions().all().get().stream()
        .filter(
            listing ->
                listing.state() == TransactionState.ONGOING
                    && listing.transactionalId().startsWith(kafka.prefix()))
        .map(listing -> listing.transactionalId())
        .toList();
  }

  private record HoldsItsTransaction(Alarms alarms, CountDownLatch release)
      implements Processor<String, String, String, String> {
    @Override
    public void init(ProcessorContext<String, String> context) {
      AtomicReference<Alarm> alarm = new AtomicReference<>();
      alarm.set(
          alarms.create(
              context,
              now -> {
                if (release.getCount() > 0) {
                  context.forward(
                      new org.apache.kafka.streams.processor.api.Record<>("k", "v", now));
                  await().atMost(Duration.ofSeconds(50)).until(() -> release.getCount() == 0);
                  alarm.get().markWorking();
                }
                return Alarm.NEVER;
              }));
    }

    @Override
    public void process(org.apache.kafka.streams.processor.api.Record<String, String> record) {}
  }
}
