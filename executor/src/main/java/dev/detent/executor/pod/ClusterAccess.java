package dev.detent.executor.pod;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.schemas.Json;
import io.kubernetes.client.openapi.ApiClient;
import io.kubernetes.client.util.ClientBuilder;
import io.kubernetes.client.util.Config;
import io.kubernetes.client.util.KubeConfig;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Where a cluster is, and the credentials for it. The client library's own search is not used,
 * since it ends by guessing {@code localhost:8080}.
 */
public final class ClusterAccess {
  private interface Source {
    ApiClient connect() throws IOException;
  }

  private final Source source;
  private volatile ApiClient client;

  private ClusterAccess(Source source) throws IOException {
    this.source = source;
    this.client = source.connect();
  }

  /**
   * The current context of a kubeconfig. Runs its credential plugin, if it has one.
   *
   * @throws IOException with one sentence for the user, which quotes nothing secret
   */
  public static ClusterAccess kubeconfig(Path file) throws IOException {
    // Pinned, so that a later `kubectl config use-context` cannot move running Jobs elsewhere.
    String context = read(file).path("current-context").asText();
    return new ClusterAccess(() -> fromKubeconfig(file, context));
  }

  /** The service account of the Pod that this process runs in; empty outside a cluster. */
  public static Optional<ClusterAccess> inCluster() throws IOException {
    if (System.getenv("KUBERNETES_SERVICE_HOST") == null
        || !Files.exists(Path.of(Config.SERVICEACCOUNT_TOKEN_PATH))) {
      return Optional.empty();
    }
    return Optional.of(new ClusterAccess(() -> ClientBuilder.cluster().build()));
  }

  /** The API server's address, without any user name or password in it. */
  public String server() {
    return client.getBasePath().replaceFirst("//[^/]*@", "//");
  }

  ApiClient client() {
    return client;
  }

  /** Reads the credentials again, since tokens and certificates are rotated. */
  ApiClient renew() throws IOException {
    client = source.connect();
    return client;
  }

  private static ApiClient fromKubeconfig(Path file, String context) throws IOException {
    JsonNode yaml = read(file);
    JsonNode names = entry(yaml, "context", context);
    if (!entry(yaml, "cluster", names.path("cluster").asText()).hasNonNull("server")) {
      throw unusable(file, "its current context names no cluster with a server");
    }
    try {
      // The library would look for this file in the working directory, and keep its line break.
      if (entry(yaml, "user", names.path("user").asText()) instanceof ObjectNode user
          && user.hasNonNull("tokenFile")) {
        Path tokenFile = file.resolveSibling(user.remove("tokenFile").asText());
        user.put("token", Files.readString(tokenFile).strip());
      }
      KubeConfig config = KubeConfig.loadKubeConfig(new StringReader(yaml.toString()));
      config.setContext(context);
      config.setFile(file.toAbsolutePath().toFile());
      return ClientBuilder.kubeconfig(config).build();
    } catch (FileSystemException e) {
      throw unusable(file, "it names the file " + e.getFile() + ", which cannot be read");
    } catch (IOException | RuntimeException e) {
      // The library's messages can quote the key or token that it could not read.
      throw unusable(
          file,
          "its certificates or credentials are not valid (" + e.getClass().getSimpleName() + ")");
    }
  }

  private static JsonNode entry(JsonNode yaml, String kind, String name) {
    return yaml.path(kind + "s")
        .valueStream()
        .filter(entry -> entry.path("name").asText().equals(name))
        .map(entry -> entry.path(kind))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  private static JsonNode read(Path file) throws IOException {
    try {
      Object yaml = new Yaml(new SafeConstructor(new LoaderOptions())).load(Files.readString(file));
      return Json.MAPPER.valueToTree(yaml);
    } catch (IOException e) {
      throw unusable(file, Files.exists(file) ? "it cannot be read" : "there is no such file");
    } catch (MarkedYAMLException e) {
      // The parser's own message quotes the line, which may hold a token.
      throw unusable(file, "line " + (e.getProblemMark().getLine() + 1) + " is not valid YAML");
    } catch (RuntimeException e) {
      throw unusable(file, "it is not YAML");
    }
  }

  private static IOException unusable(Path file, String cause) {
    return new IOException("The kubeconfig " + file + " cannot be used: " + cause + ".");
  }
}
