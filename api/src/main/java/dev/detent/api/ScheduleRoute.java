package dev.detent.api;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.api.model.NextSlots;
import dev.detent.cron.Schedule;
import dev.detent.cron.ScheduleException;
import dev.detent.cron.TimeZones;
import dev.detent.schemas.Key;
import dev.detent.schemas.manifest.ScheduleSpec;
import java.time.Instant;
import java.time.ZoneId;

/** Previews an expression. */
final class ScheduleRoute {
  private static final int DEFAULT_COUNT = 5;
  private static final int MAX_COUNT = 1000;

  private ScheduleRoute() {}

  static void addTo(Routes routes) {
    routes.get(Api.ROOT + "/schedules/next", ScheduleRoute::next);
  }

  private static void next(Call call) {
    Schedule schedule = schedule(call, zone(call));
    Instant from = requireNonNullElse(call.time("from"), Instant.now());
    int count = call.number("count", 1, MAX_COUNT, DEFAULT_COUNT);
    call.reply(new NextSlots(schedule.next(from, count), schedule.describe()));
  }

  private static ZoneId zone(Call call) {
    try {
      return TimeZones.parse(
          requireNonNullElse(call.text("timeZone"), ScheduleSpec.DEFAULT_TIME_ZONE));
    } catch (ScheduleException e) {
      throw Failure.badInput("timeZone", e.getMessage());
    }
  }

  private static Schedule schedule(Call call, ZoneId zone) {
    String expression = call.text("expression");
    if (expression == null) {
      throw Failure.badInput("expression", "is required");
    }
    String name = requireNonNullElse(call.text("name"), "");
    try {
      return Schedule.parse(
          expression, zone, name.contains("/") ? name : Key.DEFAULT_NAMESPACE + "/" + name);
    } catch (ScheduleException e) {
      throw Failure.badInput("expression", e.getMessage());
    }
  }
}
