package dev.detent.e2e.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.e2e.Distribution;
import dev.detent.e2e.Running;
import dev.detent.testkit.FreePort;
import dev.detent.testkit.KafkaCluster;
import dev.detent.testkit.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Starts what {@code docker-compose.yml} holds, with its addresses and paths made local. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ComposeTest {
  private static final String TOKEN = "token-of-compose";
  private static final List<String> SERVICES = List.of("scheduler-1", "scheduler-2", "executor");
  private static final Pattern ADDRESS =
      Pattern.compile("([a-z][\\w-]*|0\\.0\\.0\\.0|127\\.0\\.0\\.1):(\\d{4,5})\\b");

  private final Map<String, Integer> ports = new HashMap<>();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private JsonNode services;
  private Path folder;
  private Prometheus prometheus;

  @BeforeAll
  void up(@TempDir Path folder) throws IOException {
    Distribution.built();
    Tools.require("prometheus");
    this.folder = folder;
    ProcessBuilder config = Outside.tool("docker-compose", "config");
    config.environment().put("DETENT_TOKEN", TOKEN);
    services = Outside.documents(Outside.run(config).ok()).get(0).path("services");

    Map<String, String> broker = new HashMap<>();
    environment("kafka")
        .forEach(
            (name, value) ->
                broker.put(
                    name.substring("KAFKA_".length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                    local(value)));
    broker.put("log.dirs", folder.resolve("kafka").toString());
    started.push(KafkaCluster.start(1, broker, KafkaCluster.QUICK_JVM));
    List<Running> running = SERVICES.stream().map(this::start).toList();
    prometheus = Prometheus.start(folder, this::local);
    started.push(prometheus);
    for (int i = 0; i < SERVICES.size(); i++) {
      running.get(i).awaitReady(port(SERVICES.get(i)));
    }
  }

  @AfterAll
  void down() throws Exception {
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  @Test
  void theExampleIsAppliedThroughOneSchedulerAndItsOutputReadThroughTheOther() {
    start("example").awaitExit().ok();

    Outside.eventually()
        .untilAsserted(
            () -> assertThat(client().run("logs", "hello").out()).contains("Hello from hello-"));
  }

  @Test
  void aProcessTaskIsNotGivenTheToken() {
    String manifest =
        "{apiVersion: detent.dev/v1, kind: JobConfig, metadata: {name: env}, spec: {job: {taskTemplate: {process: {command: [env]}}}}}";
    client().pipe(manifest, "apply", "-f", "-").ok();

    assertThat(client().run("run", "env", "--wait").ok())
        .contains("DETENT_ATTEMPT=1")
        .doesNotContain(TOKEN);
  }

  @Test
  void theHealthCheckTellsAServiceFromAServerThatIsNotOne() {
    for (String service : SERVICES) {
      Outside.eventually().until(() -> passesHealthCheck(service, port(service)));
    }
    assertThat(passesHealthCheck("executor", prometheus.port())).isFalse();
  }

  @Test
  void prometheusScrapesEveryService() {
    Outside.eventually()
        .untilAsserted(
            () -> assertThat(prometheus.query("detent_ready")).containsExactly(1.0, 1.0, 1.0));
  }

  private boolean passesHealthCheck(String service, int port) {
    List<String> test = Outside.texts(services.path(service).at("/healthcheck/test"));
    ProcessBuilder check = Outside.tool(test.get(1), test.get(2), test.get(3).replace("$$", "$"));
    check.environment().put("DETENT_PORT", "" + port);
    return Outside.run(check).exitCode() == 0;
  }

  private Running start(String service) {
    Map<String, String> environment = environment(service);
    environment.computeIfPresent("DETENT_PORT", (name, port) -> "" + port(service));
    Running running =
        Image.start(
            Outside.texts(services.path(service).path("command")),
            environment,
            text -> local(text).replace(Image.dataDir(), folder.resolve(service).toString()));
    started.push(running);
    return running;
  }

  private Distribution client() {
    return Distribution.built()
        .with("DETENT_SERVER", "http://127.0.0.1:" + port("scheduler-2"))
        .with("DETENT_TOKEN", TOKEN);
  }

  private Map<String, String> environment(String service) {
    Map<String, String> variables = new HashMap<>();
    services
        .path(service)
        .path("environment")
        .forEachEntry((name, value) -> variables.put(name, value.asText()));
    return variables;
  }

  private int port(String service) {
    return portFor(service + ":" + environment(service).get("DETENT_PORT"));
  }

  private int portFor(String address) {
    return ports.computeIfAbsent(address.replace("0.0.0.0", "127.0.0.1"), any -> FreePort.find());
  }

  /** Each address gets a port of its own, so one that nothing listens on still leads nowhere. */
  private String local(String text) {
    return ADDRESS.matcher(text).replaceAll(address -> "127.0.0.1:" + portFor(address.group()));
  }
}
