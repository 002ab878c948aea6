package dev.detent.schemas.convert;

import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.ScheduleSpec.CatchUpSpec;
import java.util.List;
import java.util.function.UnaryOperator;

/** A Kubernetes CronJob. */
final class CronJobs {
  private CronJobs() {}

  static JobConfig read(ObjectMeta meta, Field spec) {
    JobConfig.Metadata metadata = meta.ofJobConfig();
    ScheduleSpec schedule = schedule(meta, spec, new Key(metadata.namespace(), metadata.name()));
    Concurrency concurrency =
        new Concurrency(
            policy(spec.get("concurrencyPolicy")),
            Concurrency.DEFAULT.maxConcurrency(),
            Concurrency.DEFAULT.maxQueued());
    Field template = spec.get("jobTemplate").required();
    HistoryLimits history =
        new HistoryLimits(
            kept(spec.get("successfulJobsHistoryLimit"), HistoryLimits.DEFAULT.successful()),
            kept(spec.get("failedJobsHistoryLimit"), HistoryLimits.DEFAULT.failed()),
            template.get("spec").required().get("ttlSecondsAfterFinished").optionalSeconds());
    return new JobConfig(
        metadata,
        new JobConfig.Spec(
            schedule, concurrency, List.of(), history, KubernetesJobs.read(template)));
  }

  private static ScheduleSpec schedule(ObjectMeta meta, Field spec, Key key) {
    Field field = spec.get("schedule");
    String zone = Schedules.zone(spec.get("timeZone"));
    List<String> expressions =
        Schedules.expressions(List.of(field), UnaryOperator.identity(), zone, key);
    String expression = expressions.get(0);
    if (Schedules.hasZonePrefix(expression) && spec.get("timeZone").present()) {
      field.refuse("names a time zone, and so does spec.timeZone; keep one");
    }
    if (field.sound()) {
      Schedules.warnOfClockChanges(field, expression, zone, key, "Kubernetes");
      if (expression.contains("@every")) {
        field.warn("counts from when it is applied here, so its slots will not be the original's");
      }
    }
    Field deadline = spec.get("startingDeadlineSeconds");
    Long seconds = deadline.ifPresent(given -> given.cappedSeconds(0));
    if (deadline.sound() && deadline.cappedSeconds(0) == 0) {
      deadline.warn(
          "0 never fires in Kubernetes; here a slot starts if it is seen within its own second");
    }
    return new ScheduleSpec(
        expressions,
        zone,
        meta.isStopped(spec.get("suspend")),
        null,
        null,
        seconds,
        CatchUpSpec.DEFAULT);
  }

  private static Concurrency.Policy policy(Field field) {
    return switch (field.oneOf("Allow", "Forbid", "Replace")) {
      case "Forbid" -> Concurrency.Policy.POSTPONE;
      case "Replace" -> {
        field.warn(
            "the new Job starts once the old one has ended; Kubernetes lets them overlap for the grace period");
        yield Concurrency.Policy.REPLACE;
      }
      default -> Concurrency.Policy.ALLOW;
    };
  }

  private static int kept(Field limit, int absent) {
    int wanted = limit.integer(0, Integer.MAX_VALUE, absent);
    if (wanted > Limits.KEPT_JOBS) {
      limit.warn("is lowered to the limit of " + Limits.KEPT_JOBS);
    }
    return Math.min(wanted, Limits.KEPT_JOBS);
  }
}
