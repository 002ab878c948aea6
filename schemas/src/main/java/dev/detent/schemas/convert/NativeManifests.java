package dev.detent.schemas.convert;

import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.ScheduleSpec.CatchUpSpec;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** {@code detent.dev/v1}. */
final class NativeManifests {
  private NativeManifests() {}

  static JobConfig jobConfig(ObjectMeta meta, Field spec) {
    JobConfig.Metadata metadata = meta.ofJobConfig();
    Key key = new Key(metadata.namespace(), metadata.name());
    ScheduleSpec schedule = spec.get("schedule").ifPresent(field -> schedule(field, key));
    List<Option> options = OptionLists.read(spec.get("options"), schedule != null);
    return new JobConfig(
        metadata,
        new JobConfig.Spec(
            schedule,
            concurrency(spec.get("concurrency")),
            options,
            history(spec.get("history")),
            NativeJobSpec.read(spec.get("job").required(), options, Set.of())));
  }

  static JobRequest job(ObjectMeta meta, Field spec) {
    JobRequest.Metadata metadata = meta.ofJob();
    String configName =
        spec.get("configName").ifPresent(field -> Formats.name(field, JobConfig.MAX_NAME));
    Field job = spec.get("job");
    if ((configName != null) == job.present()) {
      spec.conflict("needs exactly one of configName and job");
    }
    Map<String, String> substitutions = RunValues.substitutions(spec.get("substitutions"));
    RunValues.refuseBesideOwnSpec(job, spec.get("optionValues"));
    return new JobRequest(
        metadata,
        new JobRequest.Spec(
            configName,
            RunValues.optionValues(spec.get("optionValues")),
            substitutions,
            spec.get("startAfter").optionalTime(),
            spec.get("concurrencyPolicy").ifPresent(NativeManifests::policy),
            spec.get("ttlSeconds").optionalSeconds(),
            job.ifPresent(field -> NativeJobSpec.read(field, List.of(), substitutions.keySet()))));
  }

  static Concurrency.Policy policy(Field field) {
    // An empty word must not lift a JobConfig's policy by standing for Allow.
    field.ifPresent(Field::nonEmptyText);
    return field.constant(Concurrency.DEFAULT.policy());
  }

  static Concurrency concurrency(Field field) {
    Concurrency.Policy policy = policy(field.get("policy"));
    Field limit = field.get("maxConcurrency");
    int maxConcurrency = limit.integer(1, Limits.ACTIVE_JOBS, Concurrency.DEFAULT.maxConcurrency());
    if (policy == Concurrency.Policy.ALLOW
        && maxConcurrency > 1
        && !field.get("policy").present()) {
      limit.warn("limits nothing under the default policy, Allow");
    }
    return new Concurrency(
        policy,
        maxConcurrency,
        field.get("maxQueued").integer(0, Limits.QUEUED_JOBS, Concurrency.DEFAULT.maxQueued()));
  }

  private static ScheduleSpec schedule(Field schedule, Key key) {
    if (schedule.node().isTextual()) {
      schedule.refuse("expected a map, such as {expression: " + Texts.quote(schedule.text()) + "}");
    }
    List<Field> fields = Schedules.expressionFields(schedule);
    String zone = Schedules.zone(schedule.get("timeZone"));
    if (schedule.get("timeZone").present()
        && fields.stream().allMatch(field -> Schedules.hasZonePrefix(field.text()))) {
      schedule.get("timeZone").warn("is not used, because the expression names a zone of its own");
    }
    Schedules.checkWindow(schedule.get("notBefore"), schedule.get("notAfter"));
    return new ScheduleSpec(
        Schedules.expressions(fields, UnaryOperator.identity(), zone, key),
        zone,
        schedule.get("disabled").flag(),
        schedule.get("notBefore").optionalTime(),
        schedule.get("notAfter").optionalTime(),
        schedule.get("startingDeadlineSeconds").optionalSeconds(),
        catchUp(schedule.get("catchUp")));
  }

  private static CatchUpSpec catchUp(Field field) {
    CatchUpSpec.Policy policy = field.get("policy").constant(CatchUpSpec.DEFAULT.policy());
    int limit = field.get("limit").integer(1, Limits.QUEUED_JOBS, CatchUpSpec.DEFAULT.limit());
    if (policy == CatchUpSpec.Policy.LATEST && limit != CatchUpSpec.DEFAULT.limit()) {
      field.get("limit").warn("counts only under the policy All; Latest starts one slot");
    }
    return new CatchUpSpec(policy, limit);
  }

  private static HistoryLimits history(Field field) {
    return new HistoryLimits(
        field.get("successful").integer(0, Limits.KEPT_JOBS, HistoryLimits.DEFAULT.successful()),
        field.get("failed").integer(0, Limits.KEPT_JOBS, HistoryLimits.DEFAULT.failed()),
        field.get("ttlSeconds").optionalSeconds());
  }
}
