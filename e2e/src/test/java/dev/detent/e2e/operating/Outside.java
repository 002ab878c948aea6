package dev.detent.e2e.operating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.StreamSupport;
import org.awaitility.core.ConditionFactory;
import org.yaml.snakeyaml.Yaml;

/** The files, tools and ports that these tests reach for. */
final class Outside {
  static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private Outside() {}

  /** An installed tool, to run in the checkout. Skips the test if it is missing. */
  static ProcessBuilder tool(String name, String... args) {
    ProcessBuilder builder = new ProcessBuilder(Tools.require(name).toString());
    builder.command().addAll(List.of(args));
    builder.environment().keySet().removeIf(variable -> variable.startsWith("DETENT_"));
    return builder.directory(Distribution.ROOT.toFile());
  }

  static Distribution.Result run(ProcessBuilder tool) {
    return Running.start(tool, "").awaitExit();
  }

  /** A file of the checkout. */
  static String read(String path) {
    try {
      return Files.readString(Distribution.ROOT.resolve(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<JsonNode> documents(String yaml) {
    return StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
        .<JsonNode>map(JSON::valueToTree)
        .toList();
  }

  static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }

  /** The body of a reply on loopback, which must be a 200. */
  static String get(int port, String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Running.PATIENCE)
            .build();
    HttpResponse<String> reply = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(reply.statusCode()).as("%s answered %s", path, reply.body()).isEqualTo(200);
    return reply.body();
  }

  static ConditionFactory eventually() {
    return await()
        .atMost(Running.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(250));
  }
}
