package dev.detent.executor.pod;

import static dev.detent.executor.pod.PodFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.detent.testkit.ApiReply;
import dev.detent.testkit.StandInApiServer;
import dev.detent.testkit.Tools;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterAccessTest {
  @TempDir Path folder;

  @Test
  void aRotatedTokenFileIsReadAgainAfterA401() throws IOException {
    Files.writeString(folder.resolve("token"), "old\n");
    rotate("{tokenFile: token}");
  }

  @Test
  void aCredentialPluginIsRunAgainAfterA401() throws IOException {
    Tools.require("sh");
    Files.writeString(folder.resolve("token"), "old");
    Path plugin = folder.resolve("plugin");
    Files.writeString(
        plugin,
        """
        #!/bin/sh
        printf '{"kind": "ExecCredential", "apiVersion": "client.authentication.k8s.io/v1",'
        printf '"status": {"token": "%s"}}' "$(cat "$(dirname "$0")/token")"
        """);
    assertThat(plugin.toFile().setExecutable(true)).isTrue();
    rotate("{exec: {apiVersion: client.authentication.k8s.io/v1, command: ./plugin}}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"RSA", "EC"})
  void aClientCertificateBesideTheKubeconfigIsPresented(String algorithm) throws Exception {
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(selfSigned(algorithm)) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters ssl = getSSLContext().getDefaultSSLParameters();
            ssl.setNeedClientAuth(true);
            parameters.setSSLParameters(ssl);
          }
        });
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
    Path file =
        kubeconfig(
            "{server: 'https://127.0.0.1:%d', certificate-authority: cert.pem}"
                .formatted(server.getAddress().getPort()),
            "{client-certificate: cert.pem, client-key: key.pem}");
    try (var transport = new Transport(ClusterAccess.kubeconfig(file), new SimpleMeterRegistry());
        var response = transport.open(Verb.GET, "/", Map.of(), null, Duration.ofSeconds(30))) {
      assertThat(response.code()).isEqualTo(204);
    } finally {
      server.stop(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | {token: s3cret} | names no cluster with a server",
        "{server: 'https://127.0.0.1:1'} | {token: s3cret: ]} | line 4 is not valid YAML",
        "{server: 'https://127.0.0.1:1'} | {tokenFile: absent} | absent, which cannot be read",
        "{server: 'https://127.0.0.1:1'} | {client-certificate-data: s3cret, client-key-data: s3cret} | not valid"
      })
  void aBadKubeconfigGetsOneSentenceWithNoSecretInIt(String cluster, String user, String cause)
      throws IOException {
    Path file = kubeconfig(cluster, user);

    assertThatThrownBy(() -> ClusterAccess.kubeconfig(file))
        .hasMessageContainingAll(file.toString(), cause)
        .hasMessageNotContaining("s3cret")
        .hasNoCause();
  }

  @Test
  void anEmptyOrMissingKubeconfigLeadsToNoGuess() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty"));

    assertThatThrownBy(() -> ClusterAccess.kubeconfig(empty)).hasMessageContaining("no cluster");
    assertThatThrownBy(() -> ClusterAccess.kubeconfig(folder.resolve("absent")))
        .hasMessageContaining("no such file");
  }

  private void rotate(String user) throws IOException {
    try (StandInApiServer server = StandInApiServer.start()) {
      Set<String> presented = ConcurrentHashMap.newKeySet();
      server
          .faults()
          .beforeRequest(request -> presented.add(request.headers().get("authorization")));
      server
          .faults()
          .reply(
              request -> !request.headers().get("authorization").equals("Bearer new"),
              1_000,
              ApiReply.failure(401, "Unauthorized", "Unauthorized"));
      ClusterAccess access =
          ClusterAccess.kubeconfig(kubeconfig("{server: '" + server.url() + "'}", user));
      Files.writeString(folder.resolve("token"), "new");
      try (var runtime =
          new PodRuntime(access, PodSettings.of("test"), new SimpleMeterRegistry())) {
        runtime.open(new RecordingHost());
        eventually(() -> assertThat(runtime.trouble()).isEmpty());
      }
      assertThat(presented).containsExactlyInAnyOrder("Bearer old", "Bearer new");
    }
  }

  private Path kubeconfig(String cluster, String user) throws IOException {
    return Files.writeString(
        folder.resolve("config"),
        """
        current-context: c
        contexts: [{name: c, context: {cluster: c, user: u}}]
        clusters: [{name: c, cluster: %s}]
        users: [{name: u, user: %s}]
        """
            .formatted(cluster, user));
  }

  /** One certificate serves as the authority, the server's and the client's. */
  private SSLContext selfSigned(String algorithm) throws Exception {
    List<String> keytool = new ArrayList<>();
    keytool.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(
        List.of("-genkeypair", "-alias", "k", "-keyalg", algorithm, "-dname", "CN=test"));
    keytool.addAll(
        List.of("-ext", "san=ip:127.0.0.1", "-keystore", "keys", "-storepass", "unused"));
    assertThat(new ProcessBuilder(keytool).directory(folder.toFile()).start().waitFor()).isZero();
    char[] password = "unused".toCharArray();
    KeyStore store = KeyStore.getInstance(folder.resolve("keys").toFile(), password);
    writePem("cert.pem", "CERTIFICATE", store.getCertificate("k").getEncoded());
    writePem("key.pem", "PRIVATE KEY", store.getKey("k", password).getEncoded());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  private void writePem(String file, String type, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        folder.resolve(file),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(type, body, type));
  }
}
