package dev.detent.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.schedule.CronSchedule;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.TimeZone;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.quartz.CronExpression;

class RhythmTest {
  private static final Instant MIDNIGHT = Instant.parse("2027-01-01T00:00:00Z");

  @Property(seed = "7", tries = 200)
  void bothPeersReadTheExpressionAsTheRhythmsSlots(
      @ForAll @IntRange(max = 86_400) int second, @ForAll @IntRange(min = 2, max = 3600) int least)
      throws Exception {
    Rhythm rhythm = Rhythm.after(MIDNIGHT.plusSeconds(second), least);
    CronExpression quartz = new CronExpression(rhythm.cron());
    quartz.setTimeZone(TimeZone.getTimeZone("UTC"));
    CronSchedule dbScheduler = new CronSchedule(rhythm.cron(), ZoneOffset.UTC);
    for (int round = 0; round < 4; round++) {
      Instant done = rhythm.slot(round).plusMillis(300);
      assertThat(quartz.getNextValidTimeAfter(Date.from(done)).toInstant())
          .isEqualTo(rhythm.slot(round + 1));
      assertThat(dbScheduler.getNextExecutionTime(ExecutionComplete.simulatedSuccess(done)))
          .isEqualTo(rhythm.slot(round + 1));
    }
  }

  @Test
  void thePeriodIsTheShortestThatCronCanSay() {
    assertThat(
            Stream.of(5.0, 6.1, 31.0, 61.0, 400.0)
                .map(least -> Rhythm.after(MIDNIGHT, least).period()))
        .containsExactly(5, 10, 60, 120, 600);
  }
}
