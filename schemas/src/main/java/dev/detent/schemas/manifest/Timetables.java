package dev.detent.schemas.manifest;

import dev.detent.cron.CatchUp;
import dev.detent.cron.Schedule;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.TimeZones;
import dev.detent.cron.Timetable;
import dev.detent.schemas.Key;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** Turns what a manifest says about time into what the Machine runs. */
public final class Timetables {
  private Timetables() {}

  /** The timetable of the JobConfig with this key, from which {@code H} takes its values. */
  public static Timetable of(ScheduleSpec spec, Key key) throws ScheduleException {
    ZoneId zone = TimeZones.parse(spec.timeZone());
    List<Schedule> members = new ArrayList<>();
    for (String expression : spec.expressions()) {
      members.add(Schedule.parse(expression, zone, key.toString()));
    }
    Long deadline = spec.startingDeadlineSeconds();
    return new Timetable(
        Schedule.union(members),
        spec.notBefore(),
        spec.notAfter(),
        deadline == null ? null : Duration.ofSeconds(deadline),
        switch (spec.catchUp().policy()) {
          case LATEST -> new CatchUp.Latest();
          case ALL -> new CatchUp.All(spec.catchUp().limit());
        });
  }
}
