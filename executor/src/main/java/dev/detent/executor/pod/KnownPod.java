package dev.detent.executor.pod;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a task's Pod once it has existed, put together from the watch and from answers
 * to requests. Either may be ahead of the other, and their versions cannot be compared.
 */
final class KnownPod {
  final String uid;
  private @Nullable PodView view;
  private @Nullable Ended end;
  private boolean watched;
  private boolean interrupted;
  private boolean held;
  private boolean marked = true;
  private boolean gone;
  private boolean deleted;
  private boolean forced;

  /** Until it is seen, the Pod counts as released. */
  KnownPod(String uid) {
    this.uid = uid;
  }

  void see(PodView pod, boolean fromWatch) {
    held = pod.held() && (held || view == null);
    deleted |= pod.grace() >= 0;
    forced |= pod.grace() == 0;
    if (!fromWatch) {
      marked = pod.marked();
    }
    if (end == null) {
      interrupted |= pod.interrupted();
      end = pod.state() instanceof Ended ended ? ended : null;
    }
    // The watch brings every change in order, so once it has spoken an answer adds only an end.
    boolean current = fromWatch ? view == null || view.pending() || !pod.pending() : !watched;
    if (current || pod.finished()) {
      view = pod;
    }
    watched |= fromWatch;
  }

  /** Only for a consistent read, or a write that the server turned down for want of this Pod. */
  void vanished() {
    gone = true;
    if (end == null) {
      end = Observations.lost();
    }
  }

  void deleted(Step.Delete step) {
    deleted = true;
    forced |= step.forced();
  }

  /** The delete still to be sent, if any. */
  Optional<Step> delete(boolean force) {
    // A finished Pod that was given grace stays until it is deleted with none.
    boolean now = force || (view != null && view.finished());
    if (gone || (now ? forced : deleted)) {
      return Optional.empty();
    }
    if (now) {
      return Optional.of(new Step.Delete(uid, 0));
    }
    // With no grace at all, the Pod would count as ended before its node had stopped it.
    return Optional.of(new Step.Delete(uid, view != null && view.graceless() ? 1 : null));
  }

  Optional<Step> release() {
    return held && !gone ? Optional.of(new Step.Release(uid)) : Optional.empty();
  }

  Optional<Step> mark() {
    return marked || gone ? Optional.empty() : Optional.of(new Step.Mark(uid));
  }

  Optional<Step> fetchOutput() {
    return Optional.ofNullable(gone || view == null ? null : view.logContainer())
        .map(Step.FetchOutput::new);
  }

  Optional<Observation> progress() {
    return Optional.ofNullable(end == null && view != null ? view.state() : null);
  }

  Optional<Ended> end(boolean stoppedByUs) {
    return Optional.ofNullable(end)
        .map(ended -> interrupted ? Observations.interrupted(ended, stoppedByUs) : ended);
  }

  boolean hasEnded() {
    return end != null;
  }

  boolean isGone() {
    return gone;
  }
}
