package dev.detent.executor;

import dev.detent.executor.pod.PodSettings;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an executor may run tasks. With no kubeconfig and {@code inCluster} off it has no cluster:
 * no address is ever guessed.
 *
 * @param inCluster use the credentials of the Pod that the executor runs in
 * @param namespaces the only ones where tasks may run; all when empty
 * @param requestsPerSecond the most that it asks of the API server; 0 for no limit
 * @param allowProcesses process tasks run on this host, and are not refused
 * @param runPodsLocally a Pod's command runs on this host, in place of a cluster
 * @param fetchSuccessfulOutput the last lines of Pods that succeed are kept too, at a request each
 */
public record ExecutorSettings(
    @Nullable Path kubeconfig,
    boolean inCluster,
    List<String> namespaces,
    int requestsPerSecond,
    boolean allowProcesses,
    boolean runPodsLocally,
    boolean fetchSuccessfulOutput) {
  public static final int DEFAULT_REQUESTS_PER_SECOND = PodSettings.DEFAULT_REQUESTS_PER_SECOND;

  public ExecutorSettings {
    namespaces = List.copyOf(namespaces);
  }
}
