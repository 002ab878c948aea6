package dev.detent.scheduler.core;

import dev.detent.scheduler.core.State.QueuedJob;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.Trigger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out each command once, and answers it with one event. */
final class Commands {
  private Commands() {}

  static void obey(Turn turn, Input.Obey obey) {
    Command command = obey.command();
    CommandLog log = turn.stored.commands();
    Optional<CommandLog.Done> done = log.find(command.id());
    if (done.isPresent()) {
      List<String> jobs = Stream.ofNullable(done.get().job()).toList();
      turn.emit(
          new Event.CommandAccepted(
              turn.key,
              turn.now,
              obey.request(),
              "already done: a command with this id was taken before",
              jobs,
              true,
              List.of()));
      return;
    }
    boolean needsConfig =
        !(command instanceof Command.Kill)
            && !(command instanceof Command.Run run && run.spec() != null);
    if (needsConfig && !turn.configured) {
      turn.notFound(obey.request(), "", "there is no JobConfig " + turn.key);
      return;
    }
    try {
      // A slot that is due came before this command, and keeps its turn.
      Timekeeping.settle(turn);
      Admission.drain(turn);
      Optional<Event> answer = carryOut(turn, obey);
      if (answer.isPresent()) {
        turn.emit(answer.get());
        String job =
            command instanceof Command.Run && answer.get() instanceof Event.CommandAccepted run
                ? run.jobs().get(0)
                : null;
        turn.add(new Effect.SaveCommands(log.with(command.id(), job)));
      }
      Admission.drain(turn);
    } catch (Refusal refusal) {
      turn.emit(new Event.Rejected(turn.key, turn.now, obey.request(), refusal.problems(), false));
    }
  }

  /** Empty when the command has been answered as not found. */
  private static Optional<Event> carryOut(Turn turn, Input.Obey obey) throws Refusal {
    Command command = obey.command();
    if (command instanceof Command.Run run) {
      return Optional.of(Runs.run(turn, run, obey));
    }
    if (command instanceof Command.Backfill backfill) {
      return Optional.of(Runs.backfill(turn, backfill, obey));
    }
    if (command instanceof Command.Kill kill) {
      return kill(turn, kill.job(), obey);
    }
    return Optional.of(
        command instanceof Command.Pause pause ? pause(turn, pause, obey) : resume(turn, obey));
  }

  private static Event pause(Turn turn, Command.Pause command, Input.Obey obey) {
    State.Pause before = turn.pause;
    if (before != null && (command.note() == null || command.note().equals(before.note()))) {
      return accepted(turn, obey, "already paused", List.of());
    }
    Timekeeping.reportIdle(turn);
    State.Pause pause = new State.Pause(before == null ? turn.now : before.since(), command.note());
    turn.pause = pause;
    Timekeeping.follow(turn, turn.plan.timetable());
    Admission.dropWaitingSlots(turn, SkipReason.PAUSED, Timekeeping.pausedWords(pause));
    return new Event.Paused(turn.key, turn.now, obey.request(), command.note());
  }

  private static Event resume(Turn turn, Input.Obey obey) {
    if (turn.pause == null) {
      return accepted(
          turn,
          obey,
          turn.plan.disabled() ? "not paused; its manifest disables its schedule" : "not paused",
          List.of());
    }
    Timekeeping.reportIdle(turn);
    turn.pause = null;
    Timekeeping.follow(turn, turn.plan.timetable());
    return new Event.Resumed(turn.key, turn.now, obey.request(), turn.nextSlot());
  }

  private static Optional<Event> kill(Turn turn, @Nullable String name, Input.Obey obey) {
    Predicate<JobRef> wanted = job -> name == null || name.equals(turn.nameOf(job));
    String message = "killed on request";
    List<String> killed = new ArrayList<>();
    for (QueuedJob queued : Admission.take(turn, queued -> wanted.test(queued.job()))) {
      killed.add(turn.nameOf(queued.job()));
      if (queued.job().trigger() == Trigger.SCHEDULE) {
        turn.skip(queued.job().slot(), SkipReason.KILLED, message);
      } else {
        Outcomes.endWaiting(turn, queued.job(), "Killed", message);
      }
    }
    for (int i = 0; i < turn.active.size(); i++) {
      if (wanted.test(turn.active.get(i).job())) {
        killed.add(turn.nameOf(turn.active.get(i).job()));
        Admission.kill(turn, i, "Killed", message);
      }
    }
    if (!killed.isEmpty()) {
      return Optional.of(
          accepted(
              turn,
              obey,
              "killing " + (killed.size() == 1 ? killed.get(0) : killed.size() + " Jobs"),
              killed));
    }
    if (name == null ? turn.configured : turn.history().knows(name)) {
      return Optional.of(
          accepted(
              turn,
              obey,
              name == null ? "no Job is running or queued" : name + " has already finished",
              killed));
    }
    turn.notFound(
        obey.request(),
        name == null ? "" : "job",
        name == null ? "there is no JobConfig " + turn.key : turn.key + " has no Job " + name);
    return Optional.empty();
  }

  static Event accepted(Turn turn, Input.Obey obey, String message, List<String> jobs) {
    return new Event.CommandAccepted(
        turn.key, turn.now, obey.request(), message, jobs, false, obey.warnings());
  }
}
