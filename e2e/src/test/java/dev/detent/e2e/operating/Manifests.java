package dev.detent.e2e.operating;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.e2e.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What {@code kubectl kustomize} makes of {@code deploy/kubernetes}. */
record Manifests(List<JsonNode> objects) {
  static Manifests render() {
    return new Manifests(
        Outside.documents(
            Outside.run(Outside.tool("kubectl", "kustomize", "deploy/kubernetes")).ok()));
  }

  List<JsonNode> all(String kind) {
    return objects.stream().filter(object -> object.path("kind").asText().equals(kind)).toList();
  }

  JsonNode template(String service) {
    return all("Deployment").stream()
        .filter(deployment -> deployment.at("/metadata/name").asText().equals("detent-" + service))
        .findFirst()
        .orElseThrow()
        .at("/spec/template");
  }

  JsonNode container(String service) {
    return template(service).at("/spec/containers/0");
  }

  /** What the executor's role allows, such as {@code get pods/log}. */
  Set<String> permissions() {
    Set<String> permissions = new HashSet<>();
    for (JsonNode rule : all("ClusterRole").get(0).path("rules")) {
      for (String resource : Outside.texts(rule.path("resources"))) {
        Outside.texts(rule.path("verbs")).forEach(verb -> permissions.add(verb + " " + resource));
      }
    }
    return permissions;
  }

  /**
   * Does a kubelet's part: mounts the volumes under a folder, fills in the variables, and starts.
   */
  Running startPod(
      String service, Path root, int port, Map<String, String> secret, Map<String, String> more)
      throws IOException {
    JsonNode container = container(service);
    Map<String, Path> mounts = new HashMap<>();
    for (JsonNode mount : container.path("volumeMounts")) {
      mounts.put(
          mount.path("name").asText(),
          Files.createDirectories(Path.of(root + mount.path("mountPath").asText())));
    }
    for (JsonNode volume : template(service).at("/spec/volumes")) {
      for (JsonNode item : volume.at("/secret/items")) {
        Files.writeString(
            mounts.get(volume.path("name").asText()).resolve(item.path("path").asText()),
            secret.get(item.path("key").asText()));
      }
    }
    Map<String, String> environment = new HashMap<>(more);
    container
        .path("env")
        .forEach(
            variable ->
                environment.put(
                    variable.path("name").asText(), valueOf(variable, environment, secret)));
    String containerPort = container.at("/ports/0/containerPort").asText();
    return Image.start(
        Outside.texts(container.path("args")),
        environment,
        text ->
            text.matches("/(etc|var/lib)/detent.*")
                ? root + text
                : text.replaceFirst("(^|:)" + containerPort + "$", "$1" + port));
  }

  /** As in Kubernetes, a value can refer only to the variables before it. */
  private static String valueOf(
      JsonNode variable, Map<String, String> earlier, Map<String, String> secret) {
    if (variable.at("/valueFrom/fieldRef/fieldPath").asText().equals("status.podIP")) {
      return "127.0.0.1";
    }
    if (variable.has("valueFrom")) {
      return secret.get(variable.at("/valueFrom/secretKeyRef/key").asText());
    }
    return Pattern.compile("\\$\\((\\w+)\\)")
        .matcher(variable.path("value").asText())
        .replaceAll(name -> earlier.get(name.group(1)));
  }
}
