package dev.detent.testkit;

import java.util.Locale;
import org.testcontainers.kafka.KafkaContainer;

/** A class of its own, so that Testcontainers is loaded only under {@code -Pcontainers}. */
final class ContainerBroker {
  private ContainerBroker() {}

  static KafkaExtension.Running start(String image) {
    KafkaContainer container = new KafkaContainer(image);
    KafkaCluster.QUICK_SETTINGS.forEach(
        (key, value) ->
            container.addEnv("KAFKA_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
    container.start();
    return new KafkaExtension.Running(new Broker(container.getBootstrapServers()), container::stop);
  }
}
