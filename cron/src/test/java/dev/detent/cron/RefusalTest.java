package dev.detent.cron;

import static dev.detent.cron.Fixtures.at;
import static dev.detent.cron.Fixtures.pick;
import static dev.detent.cron.Fixtures.schedule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0 25 * * *         | hour 25 is outside 0-23
      0 0 32W * *        | day-of-month 32 is outside 1-31
      0 0 * * 8          | day-of-week 8 is outside 0-7
      0 0 * * * 2100     | year 2100 is outside 1970-2099
      0 0 * * jan        | day-of-week "jan" is not a number from 0 to 7 or a name such as Mon
      0 22-2 * * *       | hour range "22-2" runs backwards; to wrap around, write 22-23,0-2
      */0 * * * *        | minute "*/0" needs a step of 1 or more
      */60 * * * * * *   | second step 60 is outside 1-59
      0 H/24 * * *       | hour step 24 is outside 1-23
      H(5) * * * *       | is not H, H/n, H(a-b) or H(a-b)/n
      0 0 0 1 1 * H/2    | year "H/2" needs a range
      0 0 * * 5#6        | needs a week from 1 to 5
      , * * * *          | minute "," lists no value
      * * *              | but found 3
      * * * * * * * *    | but found 8
      0 0 12 * * ?       | write "0 0 12 * * ? *" if the first is the second, or "0 0 0 12 * * ?" if
      ''                 | the expression is empty
      @reboot            | unknown macro "@reboot"
      @daily 5           | unexpected "5" after @daily
      @every 1d          | "1d" is not a duration
      @every 1h 30m      | one duration with no spaces
      @every 9999999h    | over the limit of 292 years
      with -1s interval  | is negative
      with 10s           | three words
      TZ=Mars @daily     | unknown time zone "Mars"
      """)
  void aBadExpressionIsRefusedWithItsCause(String expression, String cause) {
    assertThatThrownBy(() -> Schedule.parse(expression, ZoneOffset.UTC, "a/b"))
        .isInstanceOf(ScheduleException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anExpressionMayBe1024CharactersLong() {
    String longest = "10" + ",1".repeat(507) + " * * * *";
    assertThat(schedule(longest)).isEqualTo(schedule("1,10 * * * *"));
    assertThatThrownBy(() -> Schedule.parse(longest + " ", ZoneOffset.UTC, "a/b"))
        .hasMessage("1025 characters are more than the limit of 1024");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@every 1h", "continuously", "triggered"})
  void onlyCronExpressionsAreUnited(String expression) throws ScheduleException {
    assertThat(Schedule.union(List.of(schedule(expression)))).isEqualTo(schedule(expression));
    assertThatThrownBy(() -> Schedule.union(List.of(schedule("@daily"), schedule(expression))))
        .hasMessageContaining("cannot be combined");
  }

  @Test
  void aUnionHasOneToAHundredMembers() {
    List<Schedule> many =
        IntStream.range(0, 101).mapToObj(i -> schedule(i % 60 + " " + i / 60 + " * * *")).toList();
    assertThatThrownBy(() -> Schedule.union(many)).hasMessageContaining("limit of 100");
    assertThatThrownBy(() -> Schedule.union(List.of())).hasMessageContaining("at least one");
  }

  @Property(seed = "1", tries = 20_000)
  void anyTextIsRefusedInOneLineOrGivesAWorkingSchedule(@ForAll long seed) {
    Random random = new Random(seed);
    checkText(pick(random, "", "", "", "TZ=Europe/Berlin ", "TZ=") + mutated(random));
  }

  @Property(seed = "2")
  void soIsTextWithNoResemblanceToASchedule(@ForAll String text) {
    checkText(text);
  }

  private static void checkText(String text) {
    assertThat(Schedule.furikoDifferences(text)).doesNotHaveDuplicates();
    try {
      Schedule schedule = Schedule.parse(text, ZoneOffset.UTC, "a/b");
      assertThat(schedule.describe()).isNotBlank();
      assertThat(schedule.next(at("00:00"), 3)).isSorted().doesNotHaveDuplicates();
      assertThat(schedule.next(Instant.MAX)).isEmpty();
      assertThat(schedule.next(Instant.MIN, 2)).isSorted();
    } catch (ScheduleException refusal) {
      assertThat(refusal.getMessage()).hasSizeLessThan(400).doesNotContainPattern("\\p{Cc}");
    }
  }

  private static String mutated(Random random) {
    StringBuilder text =
        new StringBuilder(
            pick(
                random,
                "* * * * *",
                "H(1-5)/2 H L,15W */2 1#2,5L",
                "1-5/2 0 0 1 jan mon-fri 2030",
                "H H H H H H H",
                "@every 1h30m",
                "with 1.5s interval",
                "@daily"));
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      String piece =
          pick(
              random,
              "",
              " ",
              "*",
              "?",
              "/",
              "-",
              ",",
              "#",
              "(",
              ")",
              "H",
              "L",
              "W",
              "0",
              "1",
              "7",
              "31",
              "60",
              "+",
              ".",
              "%s",
              "$1",
              "\u0663",
              "\u0130",
              "\u001b",
              "2147483647",
              "9".repeat(30));
      int start = random.nextInt(text.length() + 1);
      text.replace(
          start, start + random.nextInt(3), piece.repeat(random.nextInt(20) == 0 ? 450 : 1));
    }
    return text.toString();
  }
}
