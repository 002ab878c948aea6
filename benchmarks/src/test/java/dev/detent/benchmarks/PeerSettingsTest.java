package dev.detent.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class PeerSettingsTest {
  @Test
  void aSettingReplacesItsDefaultAndLeavesTheOthers() {
    PeerSettings settings = PeerSettings.parse("quartz:threads=7");
    assertThat(settings.get("threads")).isEqualTo(7);
    assertThat(settings.get("index")).isEqualTo(PeerSettings.parse("quartz").get("index"));
  }

  @Test
  void everyCandidateSpellsOutAllOfItsSettings() {
    for (String peer : List.of("db-scheduler", "quartz")) {
      assertThat(PeerSettings.parse(peer).candidates())
          .isNotEmpty()
          .allSatisfy(
              candidate ->
                  assertThat(peer + ":" + PeerSettings.parse(candidate).describe())
                      .isEqualTo(candidate));
    }
  }

  @Test
  void aMistakeIsNamed() {
    assertThatThrownBy(() -> PeerSettings.parse("cron")).hasMessageContaining("\"cron\" is not");
    assertThatThrownBy(() -> PeerSettings.parse("quartz:threads"))
        .hasMessageContaining("like threads=50");
    assertThatThrownBy(() -> PeerSettings.parse("quartz:upper=4"))
        .hasMessageContaining("are threads, connections");
  }
}
