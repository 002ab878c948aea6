package dev.detent.cron;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FurikoTest {
  @ParameterizedTest
  @CsvSource({
    "0 0 12 * * ?, 0 0 0 12 * * ?",
    "1 2 3 4 5 6 2030 surplus, 1 2 3 4 5 6 2030",
    "0  9 * * *, 0  9 * * *",
    "TZ=UTC 0 9 * * *, TZ=UTC 0 9 * * *",
    "@daily, @daily"
  })
  void anExpressionIsRespeltOnlyWhereItsFieldCountNeedsIt(String furiko, String ours) {
    assertThat(Schedule.fromFuriko(furiko)).isEqualTo(ours);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0 0 * * 1-7       | stops at Saturday
      0 0 * * FRI-SUN * | stops at Saturday
      0 0 * * 0-0       | whole week
      0 0 0 * * 7-7/2 * | whole week
      0 0 * * 03        | leading zero
      0 0 * * 1-05      | leading zero
      0 0 */1 * 1       | every day
      0 0 13 * */1      | every day
      """)
  void aQuirkThatChangesTheSlotsIsNamed(String expression, String words) {
    assertThat(Schedule.furikoDifferences(expression)).singleElement().asString().contains(words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 0 * * 0-7",
        "0 0 * * 1-7,0",
        "0 0 * * 2-7/2",
        "0 0 * * 07",
        "0 0 * * */02",
        "0 0 */1 * *",
        "05 09 01 * *",
        "@weekly",
        "nonsense"
      })
  void aQuirkThatChangesNothingIsNot(String expression) {
    assertThat(Schedule.furikoDifferences(expression)).isEmpty();
  }
}
