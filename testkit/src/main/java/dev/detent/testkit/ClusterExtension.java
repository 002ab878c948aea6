package dev.detent.testkit;

import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/**
 * Supplies {@link Cluster} parameters: a new stand-in API server for each test (or each class, if
 * {@code @BeforeAll} asks), or with {@code -Ddetent.kubeconfig=FILE} the server in that file.
 */
public final class ClusterExtension extends TypeBasedParameterResolver<Cluster> {
  @Override
  public Cluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Cluster.class, key -> start(), Cluster.class);
  }

  private static Cluster start() {
    String kubeconfig = System.getProperty("detent.kubeconfig");
    return kubeconfig == null
        ? Cluster.of(StandInApiServer.start())
        : Cluster.of(Path.of(kubeconfig));
  }
}
