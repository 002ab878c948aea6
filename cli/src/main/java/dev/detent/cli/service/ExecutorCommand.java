package dev.detent.cli.service;

import dev.detent.api.Server;
import dev.detent.api.ServerSettings;
import dev.detent.kafka.Health;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** {@code detent executor}. */
@CommandLine.Command(
    name = "executor",
    description = {
      "Run an executor.",
      "It runs the Jobs that the schedulers start, as Pods or processes. Several share the work.",
      ServiceCommand.VARIABLES
    },
    footer = {
      "  detent executor --bootstrap-servers localhost:9092 --kubeconfig ~/.kube/config --namespaces batch",
      "  detent executor --bootstrap-servers localhost:9092 --allow-processes"
    })
public final class ExecutorCommand extends StandaloneCommand {
  private static final String SERVICE_ACCOUNT_TOKEN =
      "/var/run/secrets/kubernetes.io/serviceaccount/token";

  @CommandLine.Mixin private final ClusterFlags cluster = new ClusterFlags();

  @CommandLine.Option(
      names = "--in-cluster",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "BOOL",
      description =
          "Use this Pod's service account. Default: when there is one, and no --kubeconfig.")
  @Nullable Boolean inCluster;

  @CommandLine.Option(
      names = "--allow-processes",
      fallbackValue = "true",
      description =
          "Run process tasks on this host. Whoever can submit a JobConfig can then run code here.")
  boolean allowProcesses;

  @CommandLine.Option(
      names = "--keep-successful-output",
      fallbackValue = "true",
      description = "Save the last lines of Pods that succeed too, at one more request each.")
  boolean keepSuccessfulOutput;

  public ExecutorCommand() {
    super(8081);
  }

  @Override
  Server listen(ServerSettings settings) throws StartupException {
    cluster
        .conflict()
        .ifPresent(
            conflict -> {
              throw wrongUsage(conflict);
            });
    if (Boolean.TRUE.equals(inCluster) && cluster.kubeconfig != null) {
      throw wrongUsage("Give --kubeconfig or --in-cluster, not both.");
    }
    return Server.forExecutor(settings);
  }

  @Override
  Supplier<Health> startOn(KafkaSettings kafka, HostSettings host, Server server)
      throws StartupException {
    boolean ownAccount =
        inCluster != null
            ? inCluster
            : cluster.kubeconfig == null && !cluster.runPodsLocally && hasServiceAccount();
    Supplier<Health> health =
        startExecutor(
                kafka,
                host,
                cluster.settings(ownAccount, allowProcesses, keepSuccessfulOutput),
                server)
            ::health;
    if (!ownAccount && cluster.kubeconfig == null && !cluster.runPodsLocally && !allowProcesses) {
      LoggerFactory.getLogger("dev.detent.executor")
          .warn(
              "Every Job will fail: there is no --kubeconfig, no service account and no --allow-processes");
    }
    return health;
  }

  private static boolean hasServiceAccount() {
    return System.getenv("KUBERNETES_SERVICE_HOST") != null
        && Files.exists(Path.of(SERVICE_ACCOUNT_TOKEN));
  }
}
