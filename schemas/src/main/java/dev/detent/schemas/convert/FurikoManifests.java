package dev.detent.schemas.convert;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.cron.Schedule;
import dev.detent.schemas.Key;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.HistoryLimits;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.ScheduleSpec.CatchUpSpec;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Furiko's JobConfig and Job. Its controller-wide settings are taken to be at their defaults. */
final class FurikoManifests {
  private static final CatchUpSpec CATCH_UP = new CatchUpSpec(CatchUpSpec.Policy.ALL, 5);
  private static final long MAX_DOWNTIME_SECONDS = 300;
  private static final long TTL_SECONDS = 3600;

  /** Furiko keeps Jobs by age alone. These limits leave an hour of every-minute runs to the age. */
  private static final HistoryLimits HISTORY = new HistoryLimits(100, 100, TTL_SECONDS);

  private FurikoManifests() {}

  static JobConfig jobConfig(ObjectMeta meta, Field spec) {
    JobConfig.Metadata metadata = meta.ofJobConfig();
    Key key = new Key(metadata.namespace(), metadata.name());
    ScheduleSpec schedule = spec.get("schedule").ifPresent(field -> schedule(meta, field, key));
    Field concurrency = spec.get("concurrency").required();
    List<Option> options = OptionLists.read(spec.get("option").get("options"), schedule != null);
    Field template = spec.get("template").required();
    JobSpec job =
        FurikoJobSpec.read(
            template.get("spec").required(), template.get("metadata"), options, Set.of());
    return new JobConfig(
        metadata,
        new JobConfig.Spec(
            schedule,
            new Concurrency(
                policy(concurrency.get("policy").required()),
                concurrency.get("maxConcurrency").integer(1, Limits.ACTIVE_JOBS),
                Concurrency.DEFAULT.maxQueued()),
            options,
            HISTORY,
            job));
  }

  static JobRequest job(ObjectMeta meta, Field spec, Converter.MapParser parser) {
    JobRequest.Metadata metadata = meta.ofJob();
    warnOfOrigin(meta, spec);
    Field config = spec.get("configName");
    Field template = spec.get("template");
    Field values = spec.get("optionValues");
    Field start = spec.get("startPolicy");
    Concurrency.Policy policy =
        start.get("concurrencyPolicy").text().isEmpty()
            ? null
            : policy(start.get("concurrencyPolicy"));
    Instant startAfter = start.get("startAfter").optionalTime();
    Map<String, String> substitutions = RunValues.substitutions(spec.get("substitutions"));
    Long ttl = spec.get("ttlSecondsAfterFinished").optionalSeconds();
    if (!config.text().isEmpty()) {
      if (template.present()) {
        template.warn("is dropped: as in Furiko, the template of the JobConfig takes its place");
      }
      return new JobRequest(
          metadata,
          new JobRequest.Spec(
              Formats.name(config, JobConfig.MAX_NAME),
              optionValues(values, parser),
              substitutions,
              startAfter,
              policy,
              ttl,
              null));
    }
    if (!template.present()) {
      template.refuse("is required when there is no configName");
    }
    if (!optionValues(values, parser).isEmpty()) {
      values.warn(
          "are dropped: as in Furiko, a Job with no configName takes its values from substitutions");
    }
    JobSpec job = FurikoJobSpec.read(template, null, List.of(), substitutions.keySet());
    // With no JobConfig, there are no other Jobs for a concurrency policy to count.
    return new JobRequest(
        metadata,
        new JobRequest.Spec(
            null,
            Map.of(),
            substitutions,
            startAfter,
            null,
            requireNonNullElse(ttl, TTL_SECONDS),
            job));
  }

  private static void warnOfOrigin(ObjectMeta meta, Field spec) {
    if (meta.isLive()) {
      spec.warn(
          "this Job exists in a cluster already, and applying it runs it again, apart from any JobConfig that owned it");
    }
    if (spec.get("type").oneOf("Adhoc", "Scheduled").equals("Scheduled")) {
      spec.get("type").warn("a Job that is asked for is Adhoc, and ${job.type} will say so");
    }
    if (spec.get("killTimestamp").present()) {
      spec.get("killTimestamp")
          .refuse(
              "a kill cannot be set for a time; use the template's jobTimeoutSeconds, or detent kill");
    }
  }

  private static Map<String, JsonNode> optionValues(Field field, Converter.MapParser parser) {
    if (!field.node().isTextual()) {
      return RunValues.optionValues(field);
    }
    try {
      return field.text().isBlank()
          ? Map.of()
          : RunValues.optionValues(new Field(parser.parse(field.text()), field.findings()));
    } catch (Refusal refusal) {
      field.refuse("does not hold a JSON or YAML map: " + refusal.getMessage());
      return Map.of();
    }
  }

  private static Concurrency.Policy policy(Field field) {
    field.nonEmptyText();
    return Concurrency.Policy.valueOf(
        field.oneOf("Allow", "Forbid", "Enqueue").toUpperCase(Locale.ROOT));
  }

  private static ScheduleSpec schedule(ObjectMeta meta, Field schedule, Key key) {
    Field cron = schedule.get("cron").required();
    List<Field> fields = Schedules.expressionFields(cron);
    String zone = Schedules.zone(cron.get("timezone"));
    List<String> expressions = Schedules.expressions(fields, Schedule::fromFuriko, zone, key);

    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      if (field.sound()) {
        Schedule.furikoDifferences(field.text()).forEach(field::warn);
        Schedules.warnOfClockChanges(field, expressions.get(i), zone, key, "Furiko");
      }
    }
    Field lastUpdated = schedule.get("lastUpdated");
    if (lastUpdated.present() && !meta.isLive()) {
      lastUpdated.warn(
          "is dropped; to hold the schedule back until a time, use constraints.notBefore");
    }
    Field constraints = schedule.get("constraints");
    Schedules.checkWindow(constraints.get("notBefore"), constraints.get("notAfter"));
    return new ScheduleSpec(
        expressions,
        zone,
        meta.isStopped(schedule.get("disabled")),
        constraints.get("notBefore").optionalTime(),
        constraints.get("notAfter").optionalTime(),
        MAX_DOWNTIME_SECONDS,
        CATCH_UP);
  }
}
