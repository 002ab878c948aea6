package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.schedule;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      */15 * * * *              | 00:15 00:30 00:45
      */90 * * * *              | 01:00 02:00 03:00
      5/40 0,,1, * * *          | 00:05 00:45 01:05
      */20 * * * * * *          | 00:00:20 00:00:40 00:01
      0 0 13 * 5                | 2027-01-08T00:00 2027-01-13T00:00 2027-01-15T00:00
      0 0 */2 * 1               | 2027-01-03T00:00 2027-01-04T00:00 2027-01-05T00:00
      0 0 */1 * 1               | 2027-01-04T00:00 2027-01-11T00:00 2027-01-18T00:00
      0 0 * * fri-sun           | 2027-01-02T00:00 2027-01-03T00:00 2027-01-08T00:00
      0 0 ? * 1/2               | 2027-01-04T00:00 2027-01-06T00:00 2027-01-08T00:00
      0 0 1,L * *               | 2027-01-31T00:00 2027-02-01T00:00 2027-02-28T00:00
      0 0 30W * *               | 2027-01-29T00:00 2027-03-30T00:00 2027-04-30T00:00
      0 0 1W,LW may *           | 2027-05-03T00:00 2027-05-31T00:00 2028-05-01T00:00
      0 0 * * 1#2,friL          | 2027-01-11T00:00 2027-01-29T00:00 2027-02-08T00:00
      0 0 * 2 5#5               | 2036-02-29T00:00 2064-02-29T00:00 2092-02-29T00:00
      0 0 29 February *         | 2028-02-29T00:00 2032-02-29T00:00 2036-02-29T00:00
      0 0 1 1 * 2030,2099       | 2030-01-01T00:00 2099-01-01T00:00
      TZ=Asia/Kathmandu @DAILY  | 18:15 2027-01-02T18:15 2027-01-03T18:15
      @every 1.5h               | 01:30 03:00 04:30
      @every 10ms               | 00:00:01 00:00:02 00:00:03
      with 1500ms interval      | 00:00:02 00:00:04 00:00:06
      continuously              | 00:00:01 00:00:02 00:00:03
      """)
  void anExpressionNamesItsSlots(String expression, String slots) {
    assertThat(schedule(expression).next(at("00:00"), 3)).isEqualTo(times(slots));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      30 2 * * *     | 2024-03-10T00:00 | 2024-03-10T07:00 2024-03-11T06:30
      0,30 2,3 * * * | 2024-03-10T00:00 | 2024-03-10T07:00 2024-03-10T07:30
      30 */2 * * *   | 2024-03-10T05:00 | 2024-03-10T05:30 2024-03-10T08:30
      30 1 * * *     | 2024-11-03T00:00 | 2024-11-03T05:30 2024-11-04T06:30
      30 1 * * *     | 2024-11-03T06:10 | 2024-11-04T06:30 2024-11-05T06:30
      30 * * * *     | 2024-11-03T05:00 | 2024-11-03T05:30 2024-11-03T06:30
      30 0-23 * * *  | 2024-11-03T05:00 | 2024-11-03T05:30 2024-11-03T07:30
      """)
  void fixedHoursFireOnceAndStarredHoursFollowTheClock(
      String expression, String from, String slots) {
    assertThat(schedule("TZ=America/New_York " + expression).next(at(from), 2))
        .isEqualTo(times(slots));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      H H H * *          | 59 5 10 * *
      h/15 * * * *       | 14,29,44,59 * * * *
      H(0-29)/10 * * * * | 9,19,29 * * * *
      0 0 * * 1-7        | 0 0 * * *
      0 0 * * 0-0        | @weekly
      0 0 * * 7-7        | 0 0 * * SUNDAY
      0 0 * * 03         | 0 0 * * wed
      /5 ** ?? * *       | 0 */5 * * * * ?
      @every 90s         | @every 1m30.5s
      """)
  void spellingsOfOneMeaningAreEqual(String one, String other) {
    assertThat(schedule(one)).isEqualTo(schedule(other)).hasSameHashCodeAs(schedule(other));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 0 H/7 * *", "0 0 1 H/2 *", "H(10-12)/10 * * * *", "0 0 * * H(1-7)"})
  void hashedItemsFireForEveryName(String expression) throws ScheduleException {
    for (int i = 0; i < 100; i++) {
      assertThat(Schedule.parse(expression, ZoneOffset.UTC, "team/job-" + i).next(at("00:00")))
          .isPresent();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0 0 31 2 *", "TZ=Europe/Berlin * * * 30W 2 * *", "0 0 1 1 * 2019", "triggered"})
  void someSchedulesHaveNoSlot(String expression) {
    assertThat(schedule(expression).next(at("00:00"))).isEmpty();
  }

  @Test
  void aScheduleWithoutAYearGoesOnPast2099() {
    assertThat(schedule("@yearly").next(at("2099-06-01T00:00"))).contains(at("2100-01-01T00:00"));
    assertThat(schedule("0 0 29 2 *").next(at("2096-03-01T00:00")))
        .contains(at("2104-02-29T00:00"));
  }

  @Test
  void past2099ASearchLooksEightYearsAhead() {
    assertThat(schedule("0 0 * 2 6#5").next(at("00:00"), 5))
        .isEqualTo(times("2048-02-29T00:00 2076-02-29T00:00"));
  }

  @Test
  void anyWhiteSpaceSeparatesFields() {
    assertThat(schedule(" 5\t4 \u00a0*  * *\r\n")).isEqualTo(schedule("5 4 * * *"));
  }

  @Test
  void coincidingSlotsOfAUnionFireOnce() throws ScheduleException {
    Schedule union = Schedule.union(List.of(schedule("*/30 * * * *"), schedule("*/20 * * * *")));
    assertThat(union.next(at("00:00"), 5)).isEqualTo(times("00:20 00:30 00:40 01:00 01:20"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TZ=America/New_York 7 9 * * MON-FRI | At 09:07, Monday to Friday (America/New_York)
      H H H * *               | At 05:59, on the 10th of the month (UTC)
      0 9,17 * * *            | At 09:00 and 17:00, every day (UTC)
      * * * * *               | Every minute (UTC)
      */5 * * * * * *         | Every 5 seconds (UTC)
      30 * * * * * *          | At second 30 of every minute (UTC)
      @hourly                 | Every hour (UTC)
      0 */2 * * *             | Every 2 hours (UTC)
      10 */2 * * *            | At minute 10 of every 2nd hour (UTC)
      */25 * * * *            | At minutes 0, 25 and 50 of every hour (UTC)
      */15 9-17 * * 6,0       | Every 15 minutes from 09:00 to 17:45, on Saturday and Sunday (UTC)
      30 9-17 * * SUN-THU     | Every hour from 09:30 to 17:30, Sunday to Thursday (UTC)
      */10 1,3 * * *          | Every 10 minutes in hours 1 and 3 (UTC)
      0 0 13 * 5              | At 00:00, on the 13th of the month and also on Friday (UTC)
      0 0 L,15W 1-3 * 2030    | At 00:00, on the last day and weekday nearest the 15th of the month, in January to March, in 2030 (UTC)
      0 0 * * 1#2,5L          | At 00:00, on the 2nd Monday and last Friday of the month (UTC)
      @every 1h               | Every hour
      @every 90m              | Every 1 hour and 30 minutes
      with 1.5s interval      | 1.5 seconds after the last Job ends
      continuously            | As soon as the last Job ends
      triggered               | Only on request
      """)
  void aScheduleDescribesItself(String expression, String words) {
    assertThat(schedule(expression).describe()).isEqualTo(words);
  }

  private static List<Instant> times(String list) {
    return Arrays.stream(list.split(" ")).map(Fixtures::at).toList();
  }
}
