package dev.detent.executor.pod;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.executor.pod.RequestQueue.Kind;
import dev.detent.executor.pod.RequestQueue.Lane;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackPressureTest {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final RequestQueue<String> queue = new RequestQueue<>();

  @Test
  void theDefaultRateCarriesAThousandJobsInAFifthOfAMinute() {
    RateLimit rate = new RateLimit(PodSettings.DEFAULT_REQUESTS_PER_SECOND, 0);

    assertThat(timeToSend(rate, 3 * 1_000, 0)).isLessThan(12 * SECOND);
  }

  @Test
  void anIdleHourEarnsOnlyOneSecondsBurst() {
    assertThat(timeToSend(new RateLimit(10, 0), 50, 3_600 * SECOND)).isEqualTo(4 * SECOND);
  }

  @Test
  void aRateOfZeroIsNoLimitButStillWaitsWhenTheServerAsks() {
    RateLimit rate = new RateLimit(0, 0);
    assertThat(timeToSend(rate, 100_000, 0)).isZero();

    rate.notBefore(2 * SECOND);
    assertThat(timeToSend(rate, 100_000, 0)).isEqualTo(2 * SECOND);
  }

  @Test
  void createsGoFirstButCleanUpIsNotStarved() {
    fill(Kind.CLEAN_UP, "a", 100);
    fill(Kind.CREATE, "a", 100);

    assertThat(take(100, true)).filteredOn(lane -> lane.kind() == Kind.CLEAN_UP).hasSize(10);
  }

  @Test
  void aNamespaceWithALongQueueDelaysAnotherByOneTurn() {
    fill(Kind.RETRY, "full", 1_000);
    fill(Kind.CREATE, "full", 1_000);
    fill(Kind.CREATE, "other", 1);

    assertThat(take(2, true)).map(Lane::namespace).containsExactly("full", "other");
  }

  @Test
  void aNamespaceWhoseRequestsHangCannotTakeEveryThread() {
    Stream.of(Kind.values()).forEach(kind -> fill(kind, "stalled", 1_000));

    assertThat(take(1_000, false)).hasSizeLessThan(Dispatcher.THREADS);
  }

  private void fill(Kind kind, String namespace, int count) {
    IntStream.range(0, count)
        .forEach(i -> queue.put(kind + namespace + i, new Lane(kind, namespace)));
  }

  private List<Lane> take(int count, boolean finish) {
    List<Lane> lanes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Optional<Lane> lane = queue.poll().map(RequestQueue.Turn::lane);
      lane.ifPresent(lanes::add);
      lane.filter(taken -> finish).ifPresent(queue::finished);
    }
    return lanes;
  }

  private static long timeToSend(RateLimit rate, int requests, long start) {
    long now = start;
    for (int i = 0; i < requests; i++) {
      now += rate.nanosLeft(now);
      rate.take(now);
    }
    return now - start;
  }
}
