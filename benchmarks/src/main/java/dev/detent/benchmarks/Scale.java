package dev.detent.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Many JobConfigs in a small heap, beside a tenth as many. */
final class Scale {
  // Compilation and compaction go on for a while after a load.
  private static final Duration SETTLE = Duration.ofSeconds(10);

  // A multiple of the scheduler's pulse, and long enough for one compilation not to decide it.
  private static final Duration IDLE = Duration.ofSeconds(60);

  private static final Duration TAKEOVER_LIMIT = Duration.ofMinutes(6);

  private Scale() {}

  static Report run(Plan asked) throws Exception {
    Plan plan = asked.withJavaOption("-Xmx2g");
    Result tenth =
        Overrun.retrying(slack -> List.of(tenth(plan.withJobs(plan.jobs() / 10), slack))).get(0);
    Result whole = Overrun.retrying(slack -> List.of(whole(plan, slack))).get(0);
    whole.with(
        "cpuPerFiringOverTenth",
        whole.number("cpuPerFiringMicros") / tenth.number("cpuPerFiringMicros"));
    return new Report(
        Report.text(plan.jobs()) + " JobConfigs due together, in a 2 GiB heap",
        plan,
        List.of(whole, tenth),
        List.of(
            "CPU is the scheduler process's alone; idle is as a part of one core, with all loaded and nothing due.",
            "A takeover runs from kill -9 until another scheduler is ready with every JobConfig:",
            "a running one with standby copies, or a new process with an empty disk."));
  }

  private static Result tenth(Plan plan, int slack) throws Exception {
    try (Installation detent = new Installation(plan)) {
      detent.start("scheduler");
      return Rounds.ofBursts(detent, load(detent, Duration.ZERO, slack)).result("detent-tenth");
    }
  }

  private static Result whole(Plan plan, int slack) throws Exception {
    try (Installation detent = new Installation(plan)) {
      Service first = detent.start("scheduler");
      // Flight Recorder and the consumer start in the last seconds.
      Duration lead = Duration.ofSeconds(plan.jfr() == null ? 2 : 6);
      Rhythm rhythm = load(detent, SETTLE.plus(IDLE).plus(lead), slack);
      double idle = idlePercent(detent, rhythm.first().minus(lead).minus(IDLE));
      Result result =
          Rounds.ofBursts(detent, rhythm).result(Burst.DETENT).with("idleCpuPercent", idle);

      Service standby = detent.start("scheduler");
      // It is given partitions only once its copies have caught up.
      Wait.upTo(
          TAKEOVER_LIMIT,
          "a second scheduler to take its share",
          () -> {
            Thread.sleep(1_000);
            return standby.metric(Share.PARTITIONS) > 0 && standby.isReady() && first.isReady();
          });
      Instant killed = Instant.now();
      first.process().kill();
      result.with("standbyTakeoverSeconds", takeover(plan, standby, killed));

      killed = Instant.now();
      standby.process().kill();
      return result.with(
          "emptyDiskTakeoverSeconds", takeover(plan, detent.start("scheduler"), killed));
    }
  }

  /** The schedule ends with the rounds, since Jobs that no executor ends would pile up. */
  private static Rhythm load(Installation detent, Duration quiet, int slack) throws Exception {
    Plan plan = detent.plan();
    return detent.load(
        plan.burstPeriod() * slack,
        quiet,
        slack,
        rhythm ->
            Workload.schedule(rhythm.cron(), rhythm.first(), rhythm.slot(plan.allRounds() - 1)));
  }

  private static double idlePercent(Installation detent, Instant from) throws InterruptedException {
    Wait.until(from);
    Instant start = Instant.now();
    Duration before = detent.cpu();
    Wait.until(start.plus(IDLE));
    double percent = detent.cpu().minus(before).toNanos() / 1e7 / Wait.secondsSince(start);
    Progress.say("detent: idle at " + Report.text(percent) + "% of a core");
    return percent;
  }

  private static double takeover(Plan plan, Service heir, Instant killed) throws Exception {
    Wait.upTo(
        TAKEOVER_LIMIT,
        "a takeover",
        () -> heir.isReady() && heir.metric("detent_jobconfigs") >= plan.jobs());
    double seconds = Wait.secondsSince(killed);
    Progress.say("detent: taken over in " + Report.text(seconds) + " s");
    return seconds;
  }
}
