package dev.detent.executor.pod;

import dev.detent.schemas.Key;
import java.util.Set;

/**
 * How a {@link PodRuntime} uses its cluster.
 *
 * @param installation tells this installation's Pods from those of another in the same cluster
 * @param namespaces the only ones where Pods may run; empty for the whole cluster
 * @param requestsPerSecond the most to send, in bursts of up to one second's worth; 0 for no limit
 * @param outputOfSuccesses also fetch the last lines of a Pod that succeeded, at one more request
 */
public record PodSettings(
    String installation, Set<String> namespaces, int requestsPerSecond, boolean outputOfSuccesses) {
  /**
   * A Pod costs three requests: create, release and delete. At this rate 1,000 Pods due together
   * exist within three seconds, and take a sixth of each minute's requests. A small API server
   * manages about twice as many creates.
   */
  public static final int DEFAULT_REQUESTS_PER_SECOND = 300;

  public PodSettings {
    namespaces = Set.copyOf(namespaces);
    if (requestsPerSecond < 0) {
      throw new IllegalArgumentException(
          "the Kubernetes request rate must be 0 or more, not " + requestsPerSecond);
    }
    for (String namespace : namespaces) {
      if (!Key.isNamespace(namespace)) {
        throw new IllegalArgumentException("\"" + namespace + "\" is not the name of a namespace");
      }
    }
  }

  /** The whole cluster, at the default rate. */
  public static PodSettings of(String installation) {
    return new PodSettings(installation, Set.of(), DEFAULT_REQUESTS_PER_SECOND, false);
  }

  boolean allows(String namespace) {
    return namespaces.isEmpty() || namespaces.contains(namespace);
  }
}
