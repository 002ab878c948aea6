package dev.detent.executor;

import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.host.ExecutorHost;
import dev.detent.executor.host.RefusingRuntime;
import dev.detent.executor.host.Runtimes;
import dev.detent.executor.pod.ClusterAccess;
import dev.detent.executor.pod.PodRuntime;
import dev.detent.executor.pod.PodSettings;
import dev.detent.executor.process.ProcessRuntime;
import dev.detent.executor.process.ProcessSettings;
import dev.detent.executor.task.TaskId;
import dev.detent.executor.task.TaskRuntime;
import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The executor service: it runs the Jobs that the scheduler starts, and reports on them. */
public final class Executor implements AutoCloseable {
  private final Runtimes runtimes;
  private final ExecutorHost host;

  private Executor(Runtimes runtimes, ExecutorHost host) {
    this.runtimes = runtimes;
    this.host = host;
  }

  /** Creates missing topics and starts, without waiting for its partitions or for the cluster. */
  public static Executor start(
      KafkaSettings kafka, HostSettings host, ExecutorSettings settings, MeterRegistry registry)
      throws StartupException {
    Runtimes runtimes = runtimes(kafka, host, settings, registry);
    return new Executor(runtimes, ExecutorHost.start(kafka, host, runtimes, registry));
  }

  public Health health() {
    return host.health();
  }

  /** Completes, with one sentence, if the service stops of its own accord. */
  public CompletableFuture<String> failure() {
    return host.failure();
  }

  /**
   * Opens a task's output; empty when this instance has none to give. This call blocks.
   *
   * @param container null for the first
   * @param tailLines negative for all
   */
  public Optional<InputStream> output(
      TaskId task, @Nullable String container, int tailLines, boolean follow) throws IOException {
    for (TaskRuntime runtime : runtimes.all()) {
      Optional<InputStream> output = runtime.output(task, container, tailLines, follow);
      if (output.isPresent()) {
        return output;
      }
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    host.close();
  }

  private static Runtimes runtimes(
      KafkaSettings kafka, HostSettings host, ExecutorSettings settings, MeterRegistry registry)
      throws StartupException {
    TaskRuntime local =
        new ProcessRuntime(host.stateDir().resolve("processes"), ProcessSettings.defaults());
    TaskRuntime pods;
    if (!settings.runPodsLocally()) {
      pods = cluster(kafka, settings, registry);
    } else if (settings.kubeconfig() == null && !settings.inCluster()) {
      local = new LocalPodRuntime(local);
      pods = local;
    } else {
      throw new StartupException("Pods run in a cluster or with --run-pods-locally, not both.");
    }
    return new Runtimes(
        pods,
        settings.allowProcesses() ? local : RefusingRuntime.noProcesses(),
        settings.namespaces());
  }

  private static TaskRuntime cluster(
      KafkaSettings kafka, ExecutorSettings settings, MeterRegistry registry)
      throws StartupException {
    try {
      ClusterAccess access;
      if (settings.kubeconfig() != null) {
        access = ClusterAccess.kubeconfig(settings.kubeconfig());
      } else if (settings.inCluster()) {
        access =
            ClusterAccess.inCluster()
                .orElseThrow(
                    () ->
                        new IOException(
                            "There are no in-cluster credentials here; use --kubeconfig."));
      } else {
        return RefusingRuntime.noCluster();
      }
      PodSettings pods =
          new PodSettings(
              kafka.prefix(),
              Set.copyOf(settings.namespaces()),
              settings.requestsPerSecond(),
              settings.fetchSuccessfulOutput());
      return new PodRuntime(access, pods, registry);
    } catch (IOException | IllegalArgumentException e) {
      throw new StartupException(requireNonNullElse(e.getMessage(), e.toString()), e);
    }
  }
}
