package dev.detent.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.e2e.Distribution;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShortFaultRunTest {
  private static final List<String> FAULTS =
      List.of(
          ProcessFaults.KILL_SCHEDULER,
          ProcessFaults.FREEZE_EXECUTOR,
          ProcessFaults.SCHEDULER_CLOCK,
          ProcessFaults.WIPE,
          ProcessFaults.BROKER,
          StepFaults.AFTER_CREATE,
          OutsideFaults.LOST_REPLIES,
          OutsideFaults.EXPIRED_WATCH,
          OutsideFaults.DELETED_PODS,
          OutsideFaults.POISON);

  @Test
  void addedInstancesTakeTheirSharesAndNoFaultBreaksAGuarantee() throws IOException {
    Distribution.built();
    Figures figures = new Figures();

    FaultRun.run(
        new FaultRun.Plan(1, 1, 100, FAULTS.size(), Duration.ofMinutes(10), FAULTS, 0, false),
        figures);

    assertThat(figures.breaches).as("%s", figures).isEmpty();
    assertThat(figures.faults).containsOnlyKeys(FAULTS);
    assertThat(figures.slots).isGreaterThan(1_000);
    assertThat(figures.pods).isGreaterThan(100);
  }
}
