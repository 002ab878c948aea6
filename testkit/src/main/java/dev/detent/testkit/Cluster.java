package dev.detent.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * The Kubernetes cluster that {@link ClusterExtension} hands to a test. A real one is shared
 * between tests and runs, so give Pods names and labels that no other test uses.
 */
public final class Cluster implements AutoCloseable {
  private final Path kubeconfig;
  private final String namespace;
  private final Kubelet kubelet;
  private final @Nullable StandInApiServer standIn;

  private Cluster(Path kubeconfig, String namespace, @Nullable StandInApiServer standIn) {
    this.kubeconfig = kubeconfig;
    this.namespace = namespace;
    this.kubelet = new Kubelet(kubeconfig, namespace);
    this.standIn = standIn;
  }

  static Cluster of(StandInApiServer server) {
    return new Cluster(server.kubeconfig(), "default", server);
  }

  static Cluster of(Path kubeconfig) {
    try {
      String namespace = Kubelet.load(kubeconfig).getNamespace();
      return new Cluster(kubeconfig, namespace == null ? "default" : namespace, null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Path kubeconfig() {
    return kubeconfig;
  }

  /** The namespace of the kubeconfig's current context. */
  public String namespace() {
    return namespace;
  }

  public Kubelet kubelet() {
    return kubelet;
  }

  /** The stand-in, for its faults and records. Skips the test on a real API server. */
  public StandInApiServer standIn() {
    if (standIn == null) {
      throw new TestAbortedException("this test needs the stand-in API server's faults or records");
    }
    return standIn;
  }

  @Override
  public void close() {
    if (standIn != null) {
      standIn.close();
    }
  }
}
