package dev.detent.testkit;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/**
 * Supplies {@link Broker} parameters. The broker starts when first asked for and stops after the
 * last test. It runs in a child JVM, or under {@code -Pcontainers} in Testcontainers.
 */
public final class KafkaExtension extends TypeBasedParameterResolver<Broker> {
  record Running(Broker broker, Runnable stop) implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  @Override
  public Broker resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Running.class, key -> start(), Running.class)
        .broker();
  }

  private static Running start() {
    String image = System.getProperty("detent.kafka.image");
    if (image != null) {
      return ContainerBroker.start(image);
    }
    KafkaCluster cluster =
        KafkaCluster.start(1, KafkaCluster.QUICK_SETTINGS, KafkaCluster.QUICK_JVM);
    return new Running(new Broker(cluster.bootstrapServers()), cluster::close);
  }
}
