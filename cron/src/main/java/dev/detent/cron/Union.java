package dev.detent.cron;

import static dev.detent.cron.ScheduleException.quote;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Several cron expressions as one schedule. */
record Union(List<Cron> members) implements Schedule {
  /** Every firing asks each member, so this bounds what one JobConfig costs the others. */
  static final int MAX_MEMBERS = 100;

  static Schedule of(List<Schedule> schedules) throws ScheduleException {
    if (schedules.isEmpty()) {
      throw new ScheduleException("at least one expression is needed");
    }
    if (Set.copyOf(schedules).size() == 1) {
      return schedules.get(0);
    }
    Set<Cron> members = new LinkedHashSet<>();
    for (Schedule schedule : schedules) {
      if (schedule instanceof Cron cron) {
        members.add(cron);
      } else if (schedule instanceof Union union) {
        members.addAll(union.members);
      } else {
        throw new ScheduleException(
            quote(schedule.describe())
                + " names no times of day, so it cannot be combined with other expressions");
      }
    }
    if (members.size() > MAX_MEMBERS) {
      throw new ScheduleException(
          members.size() + " expressions are more than the limit of " + MAX_MEMBERS);
    }
    return new Union(List.copyOf(members));
  }

  @Override
  public Optional<Instant> next(Instant after) {
    return Seconds.toSlot(firstFrom(Seconds.floor(after) + 1));
  }

  long firstFrom(long from) {
    long first = Seconds.NONE;
    for (Cron member : members) {
      first = Math.min(first, member.firstFrom(from));
    }
    return first;
  }

  @Override
  public String describe() {
    return members.stream().map(Cron::describe).collect(joining("; "));
  }
}
