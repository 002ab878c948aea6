package dev.detent.scheduler.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.detent.cron.ScheduleException;
import dev.detent.scheduler.store.HotState;
import dev.detent.scheduler.store.Journal;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;

/** One JobConfig, {@code default/a}, on a hand-set clock, with its stores in memory. */
final class Story implements Stored {
  static final String KEY = "default/a";
  static final String JOB = "job: {taskTemplate: {process: {command: ['true']}}}";

  final List<Event> events = new ArrayList<>();
  final List<Invocation> invocations = new ArrayList<>();
  final Map<String, JobRecord> jobs = new HashMap<>();
  Instant now;
  State state;

  private final Random uids = new Random(1);
  private JobConfig config;
  private Plan plan;
  private History history = History.EMPTY;
  private CommandLog commands = CommandLog.EMPTY;
  private int requests;

  Story(String time) {
    now = at(time);
  }

  /** A time on 4 January 2027, or a whole instant. */
  static Instant at(String time) {
    return Instant.parse(
        time.endsWith("Z") ? time : "2027-01-04T" + time + (time.length() == 5 ? ":00Z" : "Z"));
  }

  static String nameAt(String time) {
    return "a-" + at(time).getEpochSecond();
  }

  static JobConfig manifest(String spec) {
    String text =
        "{apiVersion: detent.dev/v1, kind: JobConfig, metadata: {name: a}, spec: {%s}}"
            .formatted(spec.contains("job:") ? spec : spec + ", " + JOB);
    Reading reading = ManifestReader.readRecord(("# a\n" + text).getBytes(UTF_8), "default");
    assertThat(reading).isInstanceOf(Reading.Valid.class);
    return (JobConfig) ((Reading.Valid) reading).manifest();
  }

  Story apply(String spec) {
    JobConfig next = manifest(spec);
    try {
      return take(new Input.Apply(next, Plan.of(next), List.of(), null));
    } catch (ScheduleException e) {
      throw new AssertionError(e);
    }
  }

  /** Moves the clock with the scheduler down. */
  Story jumpTo(String time) {
    now = at(time);
    return this;
  }

  Story wake() {
    return take(new Input.Wake());
  }

  /** Moves the clock with the scheduler waking whenever it is owed. */
  Story runTo(String time) {
    Instant end = at(time);
    while (state != null && state.wakeAt() != null && !state.wakeAt().isAfter(end)) {
      now = Collections.max(List.of(now, state.wakeAt()));
      wake();
    }
    now = end;
    return this;
  }

  String id() {
    return "id-" + requests++;
  }

  Event.Answer obey(Command command) {
    take(new Input.Obey(command, List.of(), command.id()));
    return last(Event.Answer.class);
  }

  Event.Answer run() {
    return obey(Command.Run.of(id()));
  }

  Story end(Invocation.Start job, JobPhase result) {
    return take(
        new Input.Report(
            new JobStatus(
                job.job(),
                job.uid(),
                job.trigger(),
                job.slot(),
                now,
                result,
                null,
                null,
                new JobStatus.Progress(1, 0, 0, 0, 1),
                List.of(),
                null)));
  }

  Story endLast() {
    return end(starts().get(starts().size() - 1), JobPhase.SUCCEEDED);
  }

  List<Invocation.Start> starts() {
    return invocations(Invocation.Start.class);
  }

  List<Instant> startedSlots() {
    return starts().stream().map(Invocation.Start::slot).toList();
  }

  List<Event.Skipped> skips() {
    return events(Event.Skipped.class);
  }

  <T> List<T> invocations(Class<T> type) {
    return invocations.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T> List<T> events(Class<T> type) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T> T last(Class<T> type) {
    return events(type).get(events(type).size() - 1);
  }

  Story take(Input input) {
    State before = state != null ? state : State.fresh(new UUID(uids.nextLong(), uids.nextLong()));
    Scheduling.Step step = Scheduling.step(KEY, before, this, input, now);
    step.effects().forEach(effect -> carryOut(effect, before.uid()));
    if (step.state() == null) {
      state = null;
      config = null;
      history = History.EMPTY;
      commands = CommandLog.EMPTY;
    } else {
      // Through the stored form, so that every story also checks that nothing is lost in it.
      state = HotState.of(new HotState(step.state(), Journal.Position.START).toBytes()).state();
      assertThat(state).isEqualTo(step.state());
    }
    return this;
  }

  private void carryOut(Effect effect, UUID uid) {
    if (effect instanceof Effect.Emit emit) {
      events.add(emit.event());
    } else if (effect instanceof Effect.Announce announce) {
      events.add(announce.event());
    } else if (effect instanceof Effect.Start start) {
      events.add(start.event());
      invocations.add(Starts.of(start, config, uid));
    } else if (effect instanceof Effect.Invoke invoke) {
      invocations.add(invoke.invocation());
    } else if (effect instanceof Effect.SaveConfig save) {
      config = save.config();
      plan = save.plan();
    } else if (effect instanceof Effect.SaveHistory save) {
      history = save.history();
    } else if (effect instanceof Effect.SaveCommands save) {
      commands = save.commands();
    } else if (effect instanceof Effect.SaveJob save) {
      jobs.put(save.job().name(), save.job());
    } else {
      jobs.remove(((Effect.DropJob) effect).name());
    }
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public JobConfig config() {
    return config;
  }

  @Override
  public History history() {
    return history;
  }

  @Override
  public CommandLog commands() {
    return commands;
  }

  @Override
  public JobRecord job(String name) {
    return jobs.get(name);
  }
}
