package dev.detent.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Kubernetes' own API server, with etcd and the Job controller, on loopback with TLS and RBAC. It
 * has no node, so nothing runs a Pod until a {@link Kubelet} says so.
 */
public final class ControlPlane implements AutoCloseable {
  // A start takes seconds; the rest is for a machine that is busy with other builds.
  private static final Duration START_LIMIT = Duration.ofMinutes(2);
  // Not the Pod collector, which would remove the Pods of a node that does not exist.
  private static final String CONTROLLERS = "serviceaccount-controller,job-controller";

  private record Reply(boolean ok, String text) {}

  private final Path folder;
  private final int port = FreePort.find();
  private final String adminToken = UUID.randomUUID().toString();
  private final Path kubeconfig;
  private final List<Process> processes = new CopyOnWriteArrayList<>();

  private ControlPlane(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.kubeconfig = writeKubeconfig("admin", adminToken);
  }

  /** Keeps its data and logs in the folder. Skips the test if a program is not installed. */
  public static ControlPlane start(Path folder) throws IOException {
    List.of("kube-apiserver", "kube-controller-manager", "etcd", "kubectl").forEach(Tools::require);
    ControlPlane plane = new ControlPlane(folder);
    // These would outlive a JVM that ends without closing them.
    Runtime.getRuntime().addShutdownHook(new Thread(plane::close));
    plane.launchApiServer(plane.launchEtcd());
    plane.await("get", "--raw=/readyz");
    plane.launch(
        "kube-controller-manager",
        "--kubeconfig=" + plane.kubeconfig,
        "--controllers=" + CONTROLLERS,
        "--secure-port=0",
        "--leader-elect=false");
    plane.awaitNamespace("default");
    return plane;
  }

  /** Allows everything. */
  public Path kubeconfig() {
    return kubeconfig;
  }

  /** Allows what RBAC grants the service account. */
  public Path kubeconfig(String namespace, String serviceAccount) throws IOException {
    return writeKubeconfig(
        serviceAccount, kubectl("-n", namespace, "create", "token", serviceAccount).strip());
  }

  /** Waits for the namespace's default service account, without which no Pod is admitted. */
  public void awaitNamespace(String namespace) {
    await("-n", namespace, "get", "serviceaccount", "default");
  }

  /** Its output and its warnings; fails the test unless it exits with 0. */
  public String kubectl(String... args) {
    Reply reply = ask(args);
    if (!reply.ok()) {
      throw new AssertionError("kubectl " + String.join(" ", args) + ": " + reply.text());
    }
    return reply.text();
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private String launchEtcd() throws IOException {
    String clients = "http://127.0.0.1:" + FreePort.find();
    String peers = "http://127.0.0.1:" + FreePort.find();
    launch(
        "etcd",
        "--data-dir=etcd",
        "--listen-client-urls=" + clients,
        "--advertise-client-urls=" + clients,
        "--listen-peer-urls=" + peers,
        "--initial-advertise-peer-urls=" + peers,
        "--initial-cluster=default=" + peers);
    return clients;
  }

  private void launchApiServer(String etcd) throws IOException {
    Files.writeString(folder.resolve("tokens.csv"), adminToken + ",admin,admin,system:masters\n");
    Files.writeString(folder.resolve("signing.pem"), newKey());
    launch(
        "kube-apiserver",
        "--etcd-servers=" + etcd,
        "--bind-address=127.0.0.1",
        "--advertise-address=127.0.0.1",
        // The default one refuses to advertise loopback.
        "--endpoint-reconciler-type=none",
        "--secure-port=" + port,
        "--cert-dir=.",
        "--token-auth-file=tokens.csv",
        "--authorization-mode=RBAC",
        "--service-account-issuer=test",
        "--service-account-key-file=signing.pem",
        "--service-account-signing-key-file=signing.pem",
        "--service-cluster-ip-range=10.0.0.0/24");
  }

  private void launch(String program, String... flags) throws IOException {
    processes.add(
        command(program, List.of(flags))
            .redirectOutput(folder.resolve(program + ".log").toFile())
            .start());
  }

  private void await(String... args) {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    for (Reply reply = ask(args); !reply.ok(); reply = ask(args)) {
      if (!processes.stream().allMatch(Process::isAlive) || System.nanoTime() - deadline > 0) {
        close();
        throw new AssertionError("Kubernetes did not start (see " + folder + "): " + reply.text());
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
    }
  }

  private Reply ask(String... args) {
    List<String> all =
        new ArrayList<>(
            List.of("--kubeconfig=" + kubeconfig, "--cache-dir=cache", "--request-timeout=60s"));
    all.addAll(List.of(args));
    try {
      Process process = command("kubectl", all).start();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Reply(process.onExit().join().exitValue() == 0, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ProcessBuilder command(String program, List<String> args) {
    ProcessBuilder builder = new ProcessBuilder(Tools.require(program).toString());
    builder.command().addAll(args);
    return builder.directory(folder.toFile()).redirectErrorStream(true);
  }

  private Path writeKubeconfig(String user, String token) throws IOException {
    return Files.writeString(
        folder.resolve(user + ".kubeconfig").toAbsolutePath(),
        """
        apiVersion: v1
        kind: Config
        current-context: test
        contexts: [{name: test, context: {cluster: test, user: test}}]
        clusters:
          - name: test
            cluster: {server: "https://127.0.0.1:%d", certificate-authority: apiserver.crt}
        users: [{name: test, user: {token: "%s"}}]
        """
            .formatted(port, token));
  }

  private static String newKey() {
    try {
      byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
      return "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
          .formatted(Base64.getMimeEncoder().encodeToString(key));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has RSA", e);
    }
  }
}
