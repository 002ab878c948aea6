package dev.detent.scheduler.core;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.detent.cron.Timetable;
import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Json;
import dev.detent.schemas.Limits;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Trigger;
import dev.detent.schemas.values.Options;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The Jobs that people ask for: manual runs and backfills. A refusal comes before any change. */
final class Runs {
  // What is left of a 1 MiB record beside full lists of active and queued Jobs.
  private static final int WAITING_VALUES_BYTES = Limits.MANIFEST_BYTES + Limits.RUN_VALUES_BYTES;

  private Runs() {}

  static Event run(Turn turn, Command.Run run, Input.Obey obey) throws Refusal {
    JobConfig config = turn.config();
    if (config != null && run.spec() != null) {
      throw new Refusal(
          "metadata.name",
          "a Job with a spec of its own cannot share the name of the JobConfig " + turn.key);
    }
    String name = nameFor(turn, run);
    Map<String, String> options =
        Options.resolve(
            config == null ? List.of() : config.spec().options(),
            run.optionValues(),
            run.optionTexts());
    Instant startAfter =
        run.startAfter() != null && run.startAfter().isAfter(turn.now) ? run.startAfter() : null;
    RunValues values =
        new RunValues(
            options, run.substitutions(), startAfter, run.concurrencyPolicy(), run.spec());
    Optional<String> obstacle = Admission.obstacle(turn, values);
    if (obstacle.isPresent()) {
      throw new Refusal("", obstacle.get());
    }
    requireSpace(turn, values);

    JobRef job =
        new JobRef(
            Trigger.MANUAL,
            requireNonNullElse(startAfter, turn.now).truncatedTo(ChronoUnit.SECONDS),
            name);
    turn.add(
        new Effect.SaveJob(
            JobRecord.of(turn.key, turn.uid, job).withRequest(JobRecord.Request.of(run, options))));
    boolean started = Admission.request(turn, job, values);
    return Commands.accepted(turn, obey, (started ? "started " : "queued ") + name, List.of(name));
  }

  static Event backfill(Turn turn, Command.Backfill backfill, Input.Obey obey) throws Refusal {
    List<Instant> slots = slotsOf(turn, backfill);
    long waiting = count(turn, Trigger.BACKFILL);
    if (waiting + slots.size() > Limits.QUEUED_JOBS) {
      throw new Refusal(
          "to",
          "%d Jobs of earlier backfills are waiting, and the limit is %d"
              .formatted(waiting, Limits.QUEUED_JOBS));
    }
    List<String> names = new ArrayList<>();
    for (Instant slot : slots) {
      String name = JobRef.generatedName(turn.key, backfill.id() + "@" + slot.getEpochSecond());
      names.add(name);
      Admission.request(turn, new JobRef(Trigger.BACKFILL, slot, name), null);
    }
    String message =
        slots.size() == 1
            ? "backfilling the slot " + slots.get(0)
            : "backfilling %d slots, from %s to %s"
                .formatted(slots.size(), slots.get(0), slots.get(slots.size() - 1));
    return Commands.accepted(turn, obey, message, names);
  }

  private static List<Instant> slotsOf(Turn turn, Command.Backfill backfill) throws Refusal {
    Timetable timetable = turn.plan.timetable();
    if (timetable == null || timetable.schedule().isRelative()) {
      throw new Refusal("", turn.key + " has no fixed schedule, so it has no past slots");
    }
    if (backfill.to().isBefore(backfill.from())) {
      throw new Refusal("to", backfill.to() + " is before from, " + backfill.from());
    }
    // Slots still to come are the schedule's own business.
    Instant to = requireNonNull(State.earlier(backfill.to(), turn.now));
    Instant anchor =
        turn.idle != null
            ? turn.idle.anchor()
            : requireNonNullElse(turn.machine.lastRewind(), turn.now);
    List<Instant> slots = timetable.list(backfill.from(), to, anchor, Limits.QUEUED_JOBS + 1);
    if (slots.isEmpty()) {
      throw new Refusal(
          "from",
          "the schedule has no past slot from %s to %s".formatted(backfill.from(), backfill.to()));
    }
    if (slots.size() > Limits.QUEUED_JOBS) {
      throw new Refusal(
          "to",
          "a backfill takes at most %d slots, which reach to %s"
              .formatted(Limits.QUEUED_JOBS, slots.get(Limits.QUEUED_JOBS - 1)));
    }
    return slots;
  }

  private static String nameFor(Turn turn, Command.Run run) throws Refusal {
    String owner = JobRef.nameIn(turn.key);
    String name = run.job();
    if (run.spec() != null) {
      if (name != null && !name.equals(owner)) {
        throw new Refusal(
            "job", "a Job with a spec of its own is keyed by its name, and the key is " + turn.key);
      }
      name = owner;
    } else if (name == null) {
      name = JobRef.generatedName(turn.key, run.id());
    } else if (name.matches(Pattern.quote(owner) + "-\\d{10}")) {
      throw new Refusal("job", name + " is the kind of name that scheduled Jobs get");
    }
    if (turn.stored.job(name) != null) {
      throw new Refusal("job", "there is already a Job " + name);
    }
    return name;
  }

  private static void requireSpace(Turn turn, RunValues values) throws Refusal {
    if (count(turn, Trigger.MANUAL) >= Limits.QUEUED_JOBS) {
      throw new Refusal("", Limits.QUEUED_JOBS + " manual runs are waiting, which is the limit");
    }
    long bytes =
        Stream.concat(
                Stream.of(values),
                turn.queue.stream().map(QueuedJob::values).filter(Objects::nonNull))
            .mapToLong(v -> Json.bytes(v).length)
            .sum();
    if (bytes > WAITING_VALUES_BYTES) {
      throw new Refusal(
          "",
          "the values of the waiting runs would pass %d KiB, which is the limit"
              .formatted(WAITING_VALUES_BYTES / 1024));
    }
  }

  private static long count(Turn turn, Trigger trigger) {
    return turn.queue.stream().filter(queued -> queued.job().trigger() == trigger).count();
  }
}
