package dev.detent.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private static final Instant FIRST = Instant.parse("2027-01-01T00:00:07Z");

  private final Ledger ledger = new Ledger(new Rhythm(FIRST, 10), 200, 2);

  private void fire(int jobs, Instant slot) {
    for (int job = 0; job < jobs; job++) {
      ledger.record(job, slot, slot.plusMillis(200 - job));
    }
  }

  @Test
  void givesTheLatenessOfARoundInWhichEveryJobFiredOnce() {
    fire(200, FIRST);
    assertThat(ledger.lateness(0)).isEqualTo(new Lateness(1, 100, 198, 200));
    assertThat(ledger.isComplete(1)).isFalse();
  }

  @Test
  void aMissingJobVoidsItsRoundEvenIfItFiresInTheNext() {
    fire(199, FIRST);
    fire(200, FIRST.plusSeconds(10));
    assertThatThrownBy(() -> ledger.lateness(0))
        .isInstanceOf(Overrun.class)
        .hasMessageContaining("199 of 200");
  }

  @Test
  void aSecondFiringEndsTheRunWithoutAnotherAttempt() {
    fire(200, FIRST);
    fire(1, FIRST);
    assertThatThrownBy(() -> ledger.lateness(0))
        .isNotInstanceOf(Overrun.class)
        .hasMessageContaining("job-0000000 fired twice in round 1");
  }

  @Test
  void aFiringBeforeTheFirstSlotEndsTheRun() {
    fire(200, FIRST);
    fire(1, FIRST.minusSeconds(1));
    assertThatThrownBy(() -> ledger.lateness(0)).hasMessageContaining("before its schedule began");
  }

  @Test
  void invocationsAreEnteredUnderTheirOwnSlots() {
    Invocations invocations = new Invocations(ledger);
    for (int job = 0; job < 200; job++) {
      Instant slot = FIRST.plusSeconds(job % 10);
      String value = "{\"type\":\"Start\",\"slot\":\"" + slot + "\"}";
      invocations.accept(
          withinABatch(Workload.key(job)), withinABatch(value.getBytes(UTF_8)), slot.plusMillis(5));
    }
    assertThat(ledger.lateness(0)).isEqualTo(new Lateness(5, 5, 5, 5));
  }

  @Test
  void anOverrunIsTriedAgainWithMoreTimeAndReported() throws Exception {
    List<Result> results =
        Overrun.retrying(
            slack -> {
              if (slack == 1) {
                throw new Overrun("Too slow.");
              }
              return List.of(new Result("detent").with("slack", slack));
            });
    assertThat(results.get(0).figures()).isEqualTo(Map.of("slack", 2, "voidAttempts", 1));
  }

  private static ByteBuffer withinABatch(byte[] bytes) {
    return ByteBuffer.allocate(bytes.length + 6).put(3, bytes).position(3).limit(3 + bytes.length);
  }
}
