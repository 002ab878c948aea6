package dev.detent.executor.pod;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.TaskId;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One task's way from what is known to what was asked, a request at a time. It does no I/O, and is
 * used only on the runtime's own thread. Times are those of {@link System#nanoTime}.
 */
final class TrackedTask {
  final TaskId id;
  final Wishes wishes = new Wishes();
  final Creation creation = new Creation();
  final Backoff backoff;
  final Reports reports;

  private final Timing timing;
  private final boolean outputOfSuccesses;
  private @Nullable KnownPod pod;
  private @Nullable String output;
  private boolean mustRead;
  private boolean fetchedBeforeStop;
  private boolean fetchedAtEnd;
  private boolean done;

  TrackedTask(TaskId id, Timing timing, boolean outputOfSuccesses, Consumer<Observation> host) {
    this.id = id;
    this.timing = timing;
    this.backoff = new Backoff(timing);
    this.outputOfSuccesses = outputOfSuccesses;
    this.reports = new Reports(wishes, host);
  }

  Optional<KnownPod> pod() {
    return Optional.ofNullable(pod);
  }

  /** Nothing more is asked, and all has been answered. */
  boolean isDone() {
    return done;
  }

  /** Spares the read before a Pod that this runtime released is removed. */
  void assumeReleased(String uid) {
    pod = new KnownPod(uid);
  }

  /** Asks for a consistent read, since the watch cannot be relied on to tell of this Pod. */
  void suspect() {
    mustRead |= pod == null || !pod.hasEnded();
  }

  /** Something new is asked, which need not wait for the retry of something else. */
  void wish(Consumer<Wishes> wish) {
    boolean creating = creation.create().isPresent();
    wish.accept(wishes);
    if (creating) {
      backoff.reset();
      mustRead |= creation.needsRead();
    } else if (pod == null && wishes.force && creation.doubtEnds().isPresent()) {
      backoff.reset();
      mustRead = true;
    }
  }

  void see(PodView view, boolean fromWatch) {
    if (pod == null) {
      pod = new KnownPod(view.uid());
      creation.forbid();
      backoff.reset();
      mustRead &= !fromWatch;
    }
    if (pod.uid.equals(view.uid())) {
      pod.see(view, fromWatch);
      pod.progress().ifPresent(reports::report);
    }
  }

  /** Reports all that needs no request, and returns the request that is needed, if any. */
  Optional<Step> advance() {
    if (mustRead) {
      return Optional.of(new Step.Read());
    }
    Optional<Step> step = pod == null ? withoutPod() : toEnd(pod);
    if (step.isPresent() || (wishes.stop && !reports.ended())) {
      return step;
    }
    if (pod != null && wishes.cleansUp()) {
      // The delete comes first: after a crash between the two, the finalizer marks it as a stray.
      step = (wishes.deletes() ? pod.delete(wishes.force) : step).or(pod::release);
    }
    done = step.isEmpty() && (pod == null || wishes.cleansUp());
    if (done) {
      reports.cleanedUp();
    }
    return step;
  }

  void begin(Step step, long now) {
    if (step instanceof Step.Read) {
      mustRead = false;
      creation.readBegins(now);
    } else if (step instanceof Step.FetchOutput) {
      fetchedBeforeStop = true;
      fetchedAtEnd = pod != null && pod.hasEnded();
    }
  }

  void finish(Step step, Step.Result result, long now) {
    if (step instanceof Step.FetchOutput) {
      if (result instanceof Step.Output fetched && fetched.lastLines() != null) {
        output = fetched.lastLines();
      }
    } else if (!(result instanceof Step.Answer answer)) {
      backoff.askAgainShortly(now);
    } else if (step instanceof Step.Create) {
      created(answer, now);
    } else if (step instanceof Step.Read) {
      read(answer, now);
    } else if (pod != null) {
      changed(pod, step, answer, now);
    }
  }

  private Optional<Step> withoutPod() {
    if (wishes.stop || wishes.cleansUp()) {
      creation.forbid();
    }
    Optional<Step> create = creation.create();
    if (create.isPresent()) {
      return create;
    }
    Optional<Long> doubtEnds = creation.doubtEnds().filter(end -> !wishes.force);
    if (doubtEnds.isPresent()) {
      backoff.notBefore(doubtEnds.get());
      return Optional.of(new Step.Read());
    }
    reports.report(creation.end());
    return Optional.empty();
  }

  private Optional<Step> toEnd(KnownPod pod) {
    if (!wishes.follow || reports.ended()) {
      return Optional.empty();
    }
    Ended end = pod.end(wishes.stop).orElse(null);
    if (end == null) {
      // A kubelet drops a deleted Pod's logs as it ends, so they are fetched beforehand too.
      Optional<Step> delete = wishes.stop ? pod.delete(wishes.force) : Optional.empty();
      return pod.fetchOutput()
          .filter(fetch -> delete.isPresent() && !wishes.force && !fetchedBeforeStop)
          .or(() -> delete)
          .or(pod::mark);
    }
    boolean wanted = end.outcome() != Outcome.SUCCEEDED || outputOfSuccesses;
    Optional<Step> fetch = pod.fetchOutput().filter(step -> wanted && !fetchedAtEnd);
    if (fetch.isEmpty()) {
      reports.report(Observations.withOutput(end, output));
    }
    return fetch;
  }

  private void created(Step.Answer answer, long now) {
    if (answer.pod() != null) {
      see(answer.pod(), false);
    } else if (pod == null) {
      long settledAt = now + timing.requestSettled().toNanos();
      creation.failed(answer.reply(), settledAt).ifPresent(waiting -> retry(waiting, answer, now));
      mustRead = creation.needsRead();
    }
  }

  private void read(Step.Answer answer, long now) {
    PodView found = answer.pod();
    if (found == null && !answer.reply().notFound()) {
      mustRead = true;
      String message = Observations.cut(answer.reply().message());
      retry(new Observation.NotCreated("ClusterError", message), answer, now);
    } else if (found != null
        && (pod == null ? id.equals(found.task()) : pod.uid.equals(found.uid()))) {
      see(found, false);
    } else if (pod != null) {
      pod.vanished();
    } else if (found == null) {
      if (creation.foundNone()) {
        backoff.failed(answer.reply(), now);
      }
    } else {
      creation.foundOther(found).ifPresent(waiting -> retry(waiting, answer, now));
    }
  }

  private void changed(KnownPod pod, Step step, Step.Answer answer, long now) {
    if (answer.pod() != null) {
      see(answer.pod(), false);
      if (step instanceof Step.Delete delete) {
        pod.deleted(delete);
      }
    } else if (answer.reply().notFound() || answer.reply().wrongUid()) {
      pod.vanished();
    }
    // A webhook can undo a change and still answer 200.
    boolean stillNeeded =
        step.equals(pod.mark().orElse(null)) || step.equals(pod.release().orElse(null));
    if (stillNeeded || (answer.pod() == null && !pod.isGone())) {
      backoff.failed(answer.reply(), now);
    } else {
      backoff.reset();
    }
  }

  private void retry(Observation.NotCreated waiting, Step.Answer answer, long now) {
    backoff.failed(answer.reply(), now);
    if (creation.create().isPresent()) {
      reports.report(waiting);
    }
  }
}
