package dev.detent.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.e2e.Distribution;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** One scheduler and one executor at their defaults. The last test leaves them unable to start. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LoneServicesTest {
  private static Installation site;
  private static Witness witness;
  private static List<Instance> services;

  @BeforeAll
  static void start() throws IOException {
    Distribution.built();
    site = new Installation(1);
    services = List.of(site.schedulers.get(0), site.executors.get(0));
    Installation.startAndAwait(services);
    witness = new Witness(site.kafka.bootstrapServers());
  }

  @AfterAll
  static void stop() throws IOException {
    try (Installation unused = site) {
      if (witness != null) {
        witness.close();
      }
    }
  }

  @Test
  @Order(1)
  void aServiceWithNoBrokerIsNeitherReadyNorHealthyUntilItIsBack() {
    site.kafka.kill(0);
    try {
      await().atMost(Waits.PATIENCE).untilAsserted(() -> assertThat(probes()).containsOnly(503));
    } finally {
      site.kafka.start(0);
    }

    await().atMost(Waits.PATIENCE).untilAsserted(() -> assertThat(probes()).containsOnly(200));
  }

  @Test
  @Order(2)
  void aThousandJobsDueTogetherGetTheirPodsWhileAnotherNamespacesQuotaIsFull() {
    List<Duration> delays = Burst.run(site.api, witness);

    System.out.println(Burst.describe(delays));
    assertThat(delays).hasSize(Burst.JOBS);
    assertThat(site.api.created()).noneMatch(pod -> pod.namespace().equals(Burst.FULL));
  }

  @Test
  @Order(3)
  void aValueOfANewerVersionStopsEachServiceWithItsSentence() {
    witness.plant("detent.job-status", "default/a", "{\"version\": 2}");
    witness.plant("detent.invocations", "default/a", "{\"version\": 2}");

    for (Instance service : services) {
      assertThat(service.process().awaitExit().exitCode()).isEqualTo(1);
      assertThat(service.lastWords())
          .endsWith(
              "of format version 2, and this release reads up to version 1: run the newer Detent that wrote it.");
    }
  }

  private static List<Integer> probes() {
    return services.stream()
        .flatMap(service -> Stream.of(service.get("/readyz"), service.get("/healthz")))
        .map(Instance.Reply::status)
        .toList();
  }
}
