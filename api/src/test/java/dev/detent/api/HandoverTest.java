package dev.detent.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.detent.api.model.JobConfigList;
import dev.detent.kafka.KafkaSettings;
import dev.detent.testkit.Broker;
import dev.detent.testkit.KafkaExtension;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(KafkaExtension.class)
class HandoverTest {
  private static final int JOBCONFIGS = 60;

  @Test
  void aListIsWholeOrRefusedWhileInstancesComeAndGo(Broker broker) throws Exception {
    KafkaSettings kafka =
        new KafkaSettings(broker.bootstrapServers(), Map.of(), broker.freshPrefix(), 2);
    try (Instance staying = Instance.start(kafka)) {
      Client api = staying.client();
      Instance.awaitSharing(staying);
      api.apply(
          IntStream.range(0, JOBCONFIGS)
              .mapToObj(i -> Installation.manifest("a/c" + i))
              .toArray(String[]::new));
      assertSeries(api, Instance.SERIES_CAP, JOBCONFIGS - Instance.SERIES_CAP);

      try (Instance leaving = Instance.start(kafka)) {
        listUntil(api, () -> Views.firing(leaving.scheduler()).all().size() == 1);
        assertSeries(
            api, Views.firing(staying.scheduler()).all().iterator().next().jobConfigCount(), 0);

        // It still holds its partition, but cannot be asked.
        leaving.server().close();
        assertThat(api.get("jobconfigs").refused(503))
            .contains(leaving.server().url() + " does not answer");
      }
      listUntil(api, () -> Views.firing(staying.scheduler()).all().size() == 2);
      assertThat(api.get("jobconfigs").as(JobConfigList.class).items()).hasSize(JOBCONFIGS);
    }
  }

  private static void listUntil(Client api, BooleanSupplier done) {
    await()
        .atMost(Duration.ofSeconds(90))
        .until(
            () -> {
              Client.Reply reply = api.get("jobconfigs");
              if (reply.status() != 503) {
                assertThat(reply.as(JobConfigList.class).items()).hasSize(JOBCONFIGS);
              }
              return done.getAsBoolean();
            });
  }

  private static void assertSeries(Client api, int shown, int omitted) {
    assertThat(api.get("/metrics").text().lines())
        .contains("detent_jobconfig_series_omitted " + omitted + ".0")
        .filteredOn(line -> line.startsWith("detent_jobconfig_paused"))
        .hasSize(shown);
  }
}
