package dev.detent.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NearestTest {
  private static final List<String> NAMES = List.of("schedule", "timeZone", "name", "names");

  @Test
  void findsTheClosestNameDespiteSwapsAndLetterCase() {
    assertThat(Nearest.of("shcedlue", NAMES)).contains("schedule");
    assertThat(Nearest.of("TIMEZONE", NAMES)).contains("timeZone");
    assertThat(Nearest.of("nmaes", NAMES)).contains("names");
  }

  @Test
  void suggestsNothingThatIsFarOff() {
    assertThat(Nearest.of("image", NAMES)).isEmpty();
    assertThat(Nearest.of("", NAMES)).isEmpty();
    assertThat(Nearest.of("x".repeat(1_000_000), List.of("x".repeat(1_000_001)))).isEmpty();
  }
}
