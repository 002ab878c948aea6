package dev.detent.scheduler.core;

import static java.util.Objects.requireNonNull;

import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.manifest.Option;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.values.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes the invocation that holds all that an executor needs to run a Job. */
public final class Starts {
  private Starts() {}

  /**
   * A Job takes the manifest in force when it starts, however long it has waited.
   *
   * @param config absent only for a Job with a spec of its own
   */
  public static Invocation.Start of(
      Effect.Start start, @Nullable JobConfig config, UUID jobConfigUid) {
    Event.Started job = start.event();
    RunValues values = start.values();
    Map<String, String> options = new LinkedHashMap<>();
    Invocation.Origin origin = null;
    JobSpec spec = values == null ? null : values.spec();
    if (spec == null) {
      JobConfig.Spec configured = requireNonNull(config).spec();
      ScheduleSpec schedule = configured.schedule();
      spec = configured.job();
      origin =
          new Invocation.Origin(
              config.metadata().name(),
              jobConfigUid.toString(),
              schedule == null ? "" : String.join("; ", schedule.expressions()),
              schedule == null ? "" : schedule.timeZone());
      configured.options().forEach(option -> options.put(option.name(), defaultOf(option)));
    }
    if (values != null) {
      options.putAll(values.options());
    }
    String namespace = job.key().substring(0, job.key().indexOf('/'));
    return new Invocation.Start(
        job.job(),
        job.uid(),
        job.trigger(),
        job.slot(),
        namespace,
        origin,
        options,
        values == null ? Map.of() : values.substitutions(),
        spec);
  }

  private static String defaultOf(Option option) {
    try {
      return Options.resolve(List.of(option), Map.of(), Map.of()).getOrDefault(option.name(), "");
    } catch (Refusal noDefault) {
      // A required option, so the run brought its value, unless the option was added as it waited.
      return "";
    }
  }
}
