package dev.detent.cron;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A parsed expression, which names slots: instants in whole seconds. Schedules are immutable, and
 * equal when they mean the same, however they were spelt.
 */
public sealed interface Schedule permits Cron, Union, FixedRate, Interval, Triggered {

  /**
   * Reads an expression.
   *
   * @param zone where its times are read, unless it starts with {@code TZ=} or {@code CRON_TZ=}
   * @param name {@code namespace/name}, from which {@code H} takes its values
   */
  static Schedule parse(String expression, ZoneId zone, String name) throws ScheduleException {
    return ScheduleParser.parse(expression, zone, name);
  }

  /** The slots of all the members, coinciding ones once. Only cron expressions can be united. */
  static Schedule union(List<Schedule> members) throws ScheduleException {
    return Union.of(members);
  }

  /** Respells a Furiko expression: six fields become seven, and surplus fields are dropped. */
  static String fromFuriko(String expression) {
    return Furiko.respell(expression);
  }

  /** A sentence for each fault of Furiko's that makes its expression fire differently here. */
  static List<String> furikoDifferences(String expression) {
    return Furiko.differences(expression);
  }

  /** The first slot strictly later. {@code @every} and intervals count from {@code after}. */
  Optional<Instant> next(Instant after);

  /** The first {@code count} slots strictly later, or as many as there are. */
  default List<Instant> next(Instant after, int count) {
    List<Instant> slots = new ArrayList<>();
    Instant last = after;
    while (slots.size() < count) {
      Optional<Instant> slot = next(last);
      if (slot.isEmpty()) {
        break;
      }
      last = slot.get();
      slots.add(last);
    }
    return List.copyOf(slots);
  }

  /** Whether the next slot is counted from the end of the last Job. */
  default boolean isRelative() {
    return false;
  }

  /** The schedule in English, with {@code H} resolved. */
  String describe();
}
