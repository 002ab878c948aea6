package dev.detent.benchmarks;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.stream.IntStream;

/**
 * When rounds begin, as cron can say it.
 *
 * @param first a whole second
 * @param period in seconds; it divides a minute, or is whole minutes that divide an hour
 */
record Rhythm(Instant first, int period) {
  static final int HOURLY = 3600;

  /** The quickest rhythm that begins after a time, and leaves a round at least so many seconds. */
  static Rhythm after(Instant time, double seconds) {
    int period =
        IntStream.rangeClosed((int) Math.ceil(seconds), HOURLY)
            .filter(p -> 60 % p == 0 || (p % 60 == 0 && HOURLY % p == 0))
            .findFirst()
            .orElseThrow(() -> new BenchmarkException("A round would take more than an hour."));
    return new Rhythm(time.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1), period);
  }

  Instant slot(int round) {
    return first.plusSeconds((long) round * period);
  }

  long roundOf(Instant slot) {
    return Math.floorDiv(slot.getEpochSecond() - first.getEpochSecond(), period);
  }

  /** Six fields in UTC, seconds first, which all three systems read alike. */
  String cron() {
    ZonedDateTime start = first.atZone(ZoneOffset.UTC);
    return period < 60
        ? every(period, start.getSecond()) + " * * * * ?"
        : start.getSecond() + " " + every(period / 60, start.getMinute()) + " * * * ?";
  }

  private static String every(int step, int from) {
    return step == 60 ? Integer.toString(from) : from % step + "/" + step;
  }
}
