package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.detent.api.model.Api;
import dev.detent.api.model.NextSlots;
import dev.detent.kafka.Health;
import dev.detent.kafka.StartupException;
import java.io.IOException;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** What a server does before, and without, Kafka. */
class ServerTest {
  private static Client anonymous(Server server) {
    return new Client(server.url(), null);
  }

  @Test
  void answersStartingUntilEveryServiceIsAttachedAndReady() throws Exception {
    try (Server server = Server.forBoth(ServerSettings.onLoopback(0))) {
      Client client = anonymous(server);
      server.attachExecutor(() -> Health.OK, request -> Optional.empty());

      assertThat(client.get("/healthz").status()).isEqualTo(200);
      assertThat(client.get("/readyz").text()).isEqualTo("scheduler: starting\n");
      assertThat(client.send("HEAD", "/readyz", "").status()).isEqualTo(503);
      assertThat(client.get("jobconfigs").refused(503)).isEqualTo("the scheduler is starting");
      assertThat(client.get("jobconfigs").header("Retry-After")).isEqualTo("1");
    }
  }

  @Test
  void probesFollowTheServicesHealth() throws Exception {
    try (Server server = Server.forExecutor(Instance.SETTINGS)) {
      AtomicReference<Health> health = new AtomicReference<>(Health.OK);
      server.attachExecutor(health::get, request -> Optional.empty());
      assertThat(anonymous(server).get("/readyz").status()).isEqualTo(200);
      assertThat(anonymous(server).get("/metrics").text()).contains("detent_ready 1.0");

      health.set(Health.dead("no timer has run"));
      assertThat(anonymous(server).get("/healthz").status()).isEqualTo(503);
      assertThat(anonymous(server).get("/healthz").text()).contains("executor: no timer has run");
    }
  }

  @Test
  void aPortInUseIsOneSentence() throws Exception {
    try (Server server = Server.forExecutor(ServerSettings.onLoopback(0))) {
      assertThatThrownBy(() -> Server.forScheduler(ServerSettings.onLoopback(server.port())))
          .isInstanceOf(StartupException.class)
          .hasMessage("Port %d on 127.0.0.1 is already in use.", server.port());
    }
  }

  @Test
  void refusesToStartWithTokensThatWouldNotProtectIt() {
    assertThatThrownBy(() -> start("0.0.0.0", null, null)).hasMessageContaining("needs a token");
    assertThatThrownBy(() -> start("0.0.0.0", "", null)).hasMessageContaining("not empty");
    assertThatThrownBy(() -> start("127.0.0.1", null, "r")).hasMessageContaining("full token");
    assertThatThrownBy(() -> start("127.0.0.1", "same", "same")).hasMessageContaining("different");
    assertThatThrownBy(() -> start("127.0.0.1", "secret\n", null))
        .hasMessageNotContaining("secret");
    assertThat(Instance.SETTINGS.toString()).doesNotContain("token");
  }

  private static void start(String address, String token, String readToken) throws Exception {
    Server.forScheduler(new ServerSettings(address, 0, null, token, readToken, 1)).close();
  }

  @Test
  void onlyProbesMetricsAndStaticFilesNeedNoTokenAndAReadOnlyTokenOnlyReads() throws Exception {
    try (Server server = Server.forBoth(Instance.SETTINGS)) {
      List<String> open = new ArrayList<>();
      for (Routes.Route route : server.routes().all()) {
        String method = route.method().name();
        String path = route.path().replaceAll("\\{\\w+}", "x");
        if (anonymous(server).send(method, path, "").status() != 401) {
          open.add(route.path());
          continue;
        }
        new Client(server.url(), Instance.TOKEN + "x").send(method, path, "").refused(401);
        int asReader =
            new Client(server.url(), Instance.READ_TOKEN).send(method, path, "").status();
        assertThat(asReader).as(path).isIn(method.equals("GET") ? List.of(400, 503) : List.of(403));
      }
      assertThat(open)
          .containsExactlyInAnyOrder(
              "/healthz", "/readyz", "/metrics", "/", "/web/{file}", "/api/v1/openapi.json");
    }
  }

  @Test
  void onLoopbackAnotherSiteCannotDriveIt() throws Exception {
    try (Server server = Server.forScheduler(ServerSettings.onLoopback(0))) {
      Client client = anonymous(server);
      for (String origin : List.of("https://site.example", "null", "http://127.0.0.1:1")) {
        assertThat(client.post("apply", "{}", "Origin", origin).refused(403)).contains(origin);
      }
      assertThat(client.get("/healthz", "Origin", server.url().toString()).status()).isEqualTo(200);
      assertThat(statusLine(server, "site.example")).contains("403");
      assertThat(statusLine(server, "127.0.0.1.site.example")).contains("403");
      assertThat(statusLine(server, "localhost:9999")).contains("200");
    }
  }

  @Test
  void aMalformedAddressIsRefusedInJsonAndNoParameterIsPassedOver() throws Exception {
    try (Server server = Server.forScheduler(ServerSettings.onLoopback(0))) {
      assertThat(anonymous(server).get("jobs?search=" + "a".repeat(9000)).refused(414))
          .isEqualTo("URI Too Long");
      assertThat(raw(server, "/api/v1/jobs?search=%zz", "localhost"))
          .contains(" 400 ", "begins no escape");
    }
  }

  private static String statusLine(Server server, String host) throws IOException {
    return raw(server, "/healthz", host).lines().findFirst().orElseThrow();
  }

  /** For what Java's client refuses to send. */
  private static String raw(Server server, String target, String host) throws IOException {
    try (Socket socket = new Socket(server.url().getHost(), server.port())) {
      socket
          .getOutputStream()
          .write(("GET " + target + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void badRequestsAreRefusedInJsonWithTheirCause() throws Exception {
    try (Server server = Server.forScheduler(ServerSettings.onLoopback(0))) {
      Client client = anonymous(server);
      assertThat(client.get("nothing").refused(404)).contains("GET /api/v1/nothing");
      assertThat(client.get("apply").refused(405)).contains("GET /api/v1/apply");
      assertThat(client.get("/web/Server.class").refused(404)).contains("no such file");
      assertThat(client.get("jobs?limit=0").refused(400)).startsWith("limit: \"0\"");
      assertThat(client.get("jobs?continue=x").refused(400)).startsWith("continue:");
      assertThat(client.get("jobs?phase=Done").refused(400)).contains("Succeeded");
      assertThat(client.get("events?since=monday").refused(400)).startsWith("since:");
      assertThat(client.get("namespaces/a/jobconfigs/B").refused(400)).startsWith("name:");
      assertThat(client.post("apply", "# nothing").refused(400)).contains("no document");
      assertThat(client.post("apply?dryRun=All", "{}").refused(400)).startsWith("dryRun:");
      assertThat(client.post("apply?dryrun=true", "{}").refused(400)).startsWith("dryrun:");
      assertThat(client.post("apply", " ".repeat(Api.MAX_BODY_BYTES + 1)).refused(413))
          .contains("8 MiB");
      assertThat(client.get("nothing").header("Content-Security-Policy"))
          .startsWith("default-src 'none'");
      assertThat(client.get("nothing").header("X-Content-Type-Options")).isEqualTo("nosniff");
    }
  }

  @Test
  void previewsAnExpression() throws Exception {
    try (Server server = Server.forScheduler(ServerSettings.onLoopback(0))) {
      Client client = anonymous(server);
      String next = "schedules/next?from=2027-01-01T00:00:00Z&expression=";
      NextSlots slots =
          client.get(next + "7+9+*+*+*&timeZone=America/New_York&count=2").as(NextSlots.class);
      assertThat(slots.next())
          .map(Instant::toString)
          .containsExactly("2027-01-01T14:07:00Z", "2027-01-02T14:07:00Z");
      assertThat(slots.description()).contains("09:07");
      assertThat(client.get(next + "0+0+31+2+*").text()).contains("\"next\":[]");
      assertThat(client.get(next + "H+H+*+*+*&name=a/b").text())
          .isNotEqualTo(client.get(next + "H+H+*+*+*&name=a/c").text());
      assertThat(client.get(next + "0+25+*+*+*").refused(400))
          .isEqualTo("expression: hour 25 is outside 0-23");
      assertThat(client.get(next + "@daily&timeZone=Mars").refused(400)).startsWith("timeZone:");
      assertThat(client.get(next + "@daily&count=1001").refused(400)).startsWith("count:");
      assertThat(
              client
                  .get("schedules/next?expression=@daily&from=%2B999999999-12-31T00:00:00Z")
                  .status())
          .isIn(200, 400);
    }
  }
}
