package dev.detent.cli.service;

import dev.detent.cli.manifests.NamespaceFlag;
import dev.detent.executor.ExecutorSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Where Pods run. */
final class ClusterFlags {
  @CommandLine.Option(
      names = "--kubeconfig",
      paramLabel = "FILE",
      description = "Run Pods in the cluster of this file's current context.")
  @Nullable Path kubeconfig;

  @CommandLine.Option(
      names = "--namespaces",
      paramLabel = "NAME",
      split = ",",
      converter = NamespaceFlag.Checked.class,
      description = "The only namespaces to work in. Default: all.")
  List<String> namespaces = new ArrayList<>();

  @CommandLine.Option(
      names = "--kube-qps",
      paramLabel = "N",
      description =
          "The most requests a second to Kubernetes; 0 for no limit. Default: "
              + ExecutorSettings.DEFAULT_REQUESTS_PER_SECOND
              + ".")
  int requestsPerSecond = ExecutorSettings.DEFAULT_REQUESTS_PER_SECOND;

  @CommandLine.Option(
      names = "--run-pods-locally",
      fallbackValue = "true",
      description =
          "Run each Pod's command on this host, without its image, instead of in a cluster.")
  boolean runPodsLocally;

  /** What is wrong with these flags together. */
  Optional<String> conflict() {
    if (requestsPerSecond < 0) {
      return Optional.of("--kube-qps cannot be negative.");
    }
    return kubeconfig != null && runPodsLocally
        ? Optional.of("Give --kubeconfig or --run-pods-locally, not both.")
        : Optional.empty();
  }

  ExecutorSettings settings(
      boolean inCluster, boolean allowProcesses, boolean fetchSuccessfulOutput) {
    return new ExecutorSettings(
        kubeconfig,
        inCluster,
        namespaces,
        requestsPerSecond,
        allowProcesses,
        runPodsLocally,
        fetchSuccessfulOutput);
  }
}
