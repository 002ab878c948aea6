package dev.detent.e2e.operating;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** A real Prometheus on loopback. */
record Prometheus(Running process, int port) implements AutoCloseable {
  /** Starts with the shipped configuration and rules, as rewritten, and scrapes every second. */
  static Prometheus start(Path folder, UnaryOperator<String> rewrite) throws IOException {
    Files.writeString(folder.resolve("alerts.yml"), Outside.read("deploy/prometheus/alerts.yml"));
    String config =
        rewrite
            .apply(Outside.read("deploy/prometheus/prometheus.yml"))
            .replaceAll("_interval: \\w+", "_interval: 1s");
    int port = FreePort.find();
    ProcessBuilder command =
        Outside.tool(
            "prometheus",
            "--config.file=" + Files.writeString(folder.resolve("prometheus.yml"), config),
            "--storage.tsdb.path=" + folder.resolve("series"),
            "--web.listen-address=127.0.0.1:" + port);
    Prometheus prometheus = new Prometheus(Running.start(command, ""), port);
    Outside.eventually().ignoreExceptions().untilAsserted(() -> Outside.get(port, "/-/ready"));
    return prometheus;
  }

  /** Fails unless promtool has nothing to say of what the service on this port exposes. */
  static String checkedMetrics(int port) throws IOException, InterruptedException {
    String metrics = Outside.get(port, "/metrics");
    Running.start(Outside.tool("promtool", "check", "metrics"), metrics).awaitExit().ok();
    return metrics;
  }

  /** The value of each series now. */
  List<Double> query(String expression) throws IOException, InterruptedException {
    return api("query?query=" + URLEncoder.encode(expression, UTF_8))
        .path("result")
        .valueStream()
        .map(series -> Double.valueOf(series.at("/value/1").asText().replace("Inf", "Infinity")))
        .toList();
  }

  List<String> labelValues(String selector, String label) throws IOException, InterruptedException {
    return Outside.texts(
        api("label/" + label + "/values?match%5B%5D=" + URLEncoder.encode(selector, UTF_8)));
  }

  JsonNode api(String path) throws IOException, InterruptedException {
    return Outside.JSON.readTree(Outside.get(port, "/api/v1/" + path)).path("data");
  }

  @Override
  public void close() {
    process.close();
  }
}
