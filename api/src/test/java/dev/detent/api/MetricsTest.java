package dev.detent.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.schemas.message.JobPhase;
import dev.detent.testkit.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Installation.Extension.class)
class MetricsTest {
  @Test
  void aJobConfigHasItsSeriesOnItsOwnerAloneAndPromtoolAcceptsThemAll(Installation detent)
      throws Exception {
    detent
        .api()
        .apply(Installation.manifest("a/metered", "schedule: {expression: '0 0 0 1 1 * 2090'}"));
    for (JobPhase result :
        List.of(JobPhase.FAILED, JobPhase.SUCCEEDED, JobPhase.FAILED, JobPhase.FAILED)) {
      detent.report(detent.run("a/metered"), result, null);
    }
    String page =
        (detent.first.owns("a/metered") ? detent.first : detent.second)
            .client()
            .get("/metrics")
            .text();

    String labels = "{name=\"metered\",namespace=\"a\"";
    assertThat(page)
        .contains(
            "detent_jobconfig_next_slot_timestamp_seconds" + labels + "} 3.7869",
            "detent_jobconfig_last_success_timestamp_seconds" + labels + "}",
            "detent_jobconfig_last_result" + labels + ",result=\"Failed\"} 1.0",
            "detent_jobconfig_consecutive_failures" + labels + "} 2.0",
            "detent_slots_started_total",
            "jvm_memory_used_bytes");
    assertThat(detent.strangerTo("a/metered").get("/metrics").text()).doesNotContain("metered");

    Process promtool =
        new ProcessBuilder(Tools.require("promtool").toString(), "check", "metrics")
            .redirectErrorStream(true)
            .start();
    try (var in = promtool.getOutputStream()) {
      in.write(page.getBytes(UTF_8));
    }
    assertThat(promtool.getInputStream()).hasContent("");
    assertThat(promtool.waitFor()).isZero();
  }
}
