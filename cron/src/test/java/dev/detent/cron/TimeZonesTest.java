package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeZonesTest {
  @ParameterizedTest
  @CsvSource({
    "Asia/Singapore, +08:00",
    "UTC, Z",
    "GMT, Z",
    "Local, Z",
    "EST, -05:00",
    "UTC+8, +08:00",
    "GMT+08, +08:00",
    "UTC-3:30, -03:30",
    "UTC-00:30, -00:30",
    "UTC+0545, +05:45",
    "Etc/GMT+8, -08:00"
  })
  void namesAndOffsetsAreRead(String name, String offset) throws ScheduleException {
    assertThat(TimeZones.parse(name).getRules().getOffset(at("00:00")))
        .isEqualTo(ZoneOffset.of(offset));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      america/new_york | did you mean "America/New_York"?
      New York         | did you mean "America/New_York"?
      utc              | did you mean "UTC"?
      +08:00           | did you mean "UTC+08:00"?
      PST              | use an IANA name
      ''               | use an IANA name
      UTC+25           | is not an offset
      UTC+08:60        | is not an offset
      """)
  void anUnknownZoneIsRefusedWithAdvice(String name, String advice) {
    assertThatThrownBy(() -> TimeZones.parse(name))
        .isInstanceOf(ScheduleException.class)
        .hasMessageContaining(advice);
  }
}
