package dev.detent.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** How 1, 2 and 4 schedulers divide the same burst. */
final class Share {
  static final String PARTITIONS = "detent_partitions_active";

  private Share() {}

  static Report run(Plan plan) throws Exception {
    List<Result> results = new ArrayList<>();
    for (int count : List.of(1, 2, 4)) {
      results.addAll(Overrun.retrying(slack -> List.of(measure(plan, count, slack))));
    }
    return new Report(
        Report.text(plan.jobs()) + " jobs due together, on 1, 2 and 4 schedulers",
        plan,
        results,
        List.of(
            "A share is a scheduler's part of all firings, by its own metrics.",
            "CPU is that of all the schedulers, with their standby copies. They share this machine's cores."));
  }

  private static Result measure(Plan plan, int count, int slack) throws Exception {
    try (Installation detent = new Installation(plan)) {
      List<Service> schedulers = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        schedulers.add(detent.start("scheduler"));
      }
      // Long enough for the group's second look at the balance. If that fails, the shares show it.
      Wait.by(Instant.now().plusSeconds(150), () -> isBalanced(schedulers));
      // Each JVM compiles the same code anew, on the same cores.
      int period = plan.periodOr(plan.burstPeriod() + 2 * (count - 1));
      Rhythm rhythm = detent.load(period * slack, Duration.ZERO, slack, Workload::together);
      Result result = Rounds.ofBursts(detent, rhythm).result("detent-" + count);
      List<Double> fired =
          schedulers.stream().map(s -> s.metric("detent_slots_started_total")).toList();
      double all = fired.stream().mapToDouble(Double::doubleValue).sum();
      return result.with("sharePercent", fired.stream().map(part -> 100 * part / all).toList());
    }
  }

  private static boolean isBalanced(List<Service> schedulers) {
    if (!schedulers.stream().allMatch(Service::isReady)) {
      return false;
    }
    DoubleSummaryStatistics partitions =
        schedulers.stream().mapToDouble(s -> s.metric(PARTITIONS)).summaryStatistics();
    return partitions.getMin() > 0 && partitions.getMax() - partitions.getMin() <= 1;
  }
}
