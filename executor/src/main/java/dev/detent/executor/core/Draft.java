package dev.detent.executor.core;

import static java.util.Objects.requireNonNull;

import dev.detent.schemas.manifest.JobSpec;
import dev.detent.schemas.message.Invocation;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.JobStatus;
import dev.detent.schemas.message.TaskStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The working copy of one Job during one step. It reads the store, and never writes to it. */
final class Draft {
  final Job.Header header;
  final long now;
  JobPhase phase;
  Job.Score score;
  int opened;
  @Nullable Integer ready;
  final List<Job.Earlier> earlier;
  @Nullable Note note;
  Job.@Nullable Verdict verdict;
  int swept;
  boolean existed;
  Job.Removal removal;
  long closedAt;

  /** A status is wanted even if neither the phase nor a task has changed. */
  boolean announce;

  private final JobStore store;
  private final JobPhase phaseBefore;
  private final Invocation.@Nullable Start begun;
  private final Map<Integer, Index> changed = new LinkedHashMap<>();
  private final Map<String, TaskStatus> news = new LinkedHashMap<>();
  private final List<Action> actions = new ArrayList<>();
  private Load load;

  Draft(JobStore store, Job job, Invocation.@Nullable Start begun, long now) {
    this.store = store;
    this.begun = begun;
    this.now = now;
    header = job.header();
    phase = job.phase();
    phaseBefore = job.phase();
    load = job.load();
    score = job.score();
    opened = job.opened();
    ready = job.ready();
    earlier = new ArrayList<>(job.earlier());
    note = job.note();
    verdict = job.verdict();
    swept = job.swept();
    existed = job.existed();
    removal = job.removal();
    closedAt = job.closedAt();
  }

  Invocation.Start start() {
    return begun != null
        ? begun
        : requireNonNull(store.start(header.id()), "the Job's start is missing from the store");
  }

  JobSpec spec() {
    return start().spec();
  }

  Load load() {
    return load;
  }

  boolean decided() {
    return verdict != null || phase.finished();
  }

  /** The first result stands. */
  void decide(JobPhase result, Note why) {
    if (!decided()) {
      verdict = new Job.Verdict(result, why);
    }
  }

  Index index(int number) {
    Index index = changed.get(number);
    if (index == null && number >= 0 && number < opened) {
      index = store.index(header.id(), number);
    }
    return index == null ? Index.unopened(number) : index;
  }

  void put(Index index) {
    Index old = index(index.number());
    if (!old.equals(index)) {
      load = load.replace(Load.of(old), Load.of(index));
      changed.put(index.number(), index);
    }
  }

  void tell(TaskStatus task) {
    news.put(task.name(), task);
  }

  void order(Action.Verb verb, Index index, int attempt, String task) {
    actions.add(header.order(verb, index.number(), attempt, task));
  }

  Step toStep() {
    boolean finished = phase.finished();
    if (!phaseBefore.finished() && (announce || phase != phaseBefore || !news.isEmpty())) {
      actions.add(new Action.Report(header.id().key(), status()));
    }
    Job job =
        new Job(
            header,
            phase,
            load,
            score,
            opened,
            finished ? null : ready,
            finished ? List.of() : List.copyOf(earlier),
            finished ? null : note,
            finished ? null : verdict,
            swept,
            existed,
            removal,
            closedAt);
    List<Index> kept = new ArrayList<>();
    List<Integer> dropped = new ArrayList<>();
    for (Index index : changed.values()) {
      if (finished && index.remnants().isEmpty()) {
        dropped.add(index.number());
      } else {
        kept.add(index);
      }
    }
    return new Step(job, finished ? null : begun, kept, dropped, actions);
  }

  private JobStatus status() {
    Note why = verdict != null ? verdict.note() : phase == JobPhase.RUNNING ? null : note;
    return new JobStatus(
        header.name(),
        header.id().uid(),
        header.trigger(),
        header.slot(),
        Instant.ofEpochMilli(now),
        phase,
        why == null ? null : why.reason(),
        why == null ? null : why.message(),
        new JobStatus.Progress(
            header.indexes(), score.succeeded(), score.failed(), load.active(), load.attempts()),
        List.copyOf(news.values()),
        null);
  }
}
