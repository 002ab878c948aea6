package dev.detent.scheduler.core;

import dev.detent.cron.ScheduleException;
import dev.detent.cron.Timetable;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.ScheduleSpec;
import dev.detent.schemas.manifest.Timetables;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of a JobConfig that each slot needs, compiled once. Many JobConfigs share one.
 *
 * @param timetable absent when it runs only on request
 */
public record Plan(@Nullable Timetable timetable, boolean disabled, Concurrency concurrency) {
  /** For a key with no JobConfig: a Job of its own waits for nothing. */
  public static final Plan NONE = new Plan(null, false, Concurrency.DEFAULT);

  private static Plan unscheduled(JobConfig config) {
    return new Plan(null, false, config.spec().concurrency());
  }

  /** For a manifest that was accepted. If this JVM lacks its time zone, say, it has no slots. */
  public static Plan ofStored(JobConfig config, Consumer<ScheduleException> onFault) {
    try {
      return of(config);
    } catch (ScheduleException e) {
      onFault.accept(e);
      return unscheduled(config);
    }
  }

  public static Plan of(JobConfig config) throws ScheduleException {
    ScheduleSpec schedule = config.spec().schedule();
    return schedule == null
        ? unscheduled(config)
        : new Plan(
            Timetables.of(schedule, config.key()),
            schedule.disabled(),
            config.spec().concurrency());
  }
}
