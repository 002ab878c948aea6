package dev.detent.executor.pod;

import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.NotCreated;
import dev.detent.executor.task.Observation.Outcome;
import dev.detent.executor.task.Task;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task up to the moment its Pod is first seen, or is known never to come. */
final class Creation {
  private @Nullable Task task;
  private @Nullable Ended failure;

  /** Someone, here or elsewhere, may have created the Pod without our hearing of it. */
  private boolean mayExist;

  private boolean nameWasTaken;

  /** When the last create that went unanswered can no longer be carried out. */
  private @Nullable Long doubtEnds;

  void allow(Task task) {
    this.task = task;
  }

  /** No create will be sent from now on. Also frees the template. */
  void forbid() {
    task = null;
  }

  void fail(Ended failure) {
    this.failure = failure;
    forbid();
  }

  void assumeMayExist() {
    mayExist = true;
  }

  /** Admission comes before storage, so a refusal does not show that there is no Pod. */
  boolean needsRead() {
    return mayExist || nameWasTaken;
  }

  Optional<Step> create() {
    return Optional.ofNullable(task).map(Step.Create::new);
  }

  /** Returns what to report while it is tried again, or nothing if there is no call to wait. */
  Optional<NotCreated> failed(Reply reply, long settledAt) {
    CreateFailure cause = CreateFailure.of(reply);
    switch (cause.kind()) {
      case NAME_TAKEN -> nameWasTaken = true;
      case PERMANENT ->
          fail(Observations.withoutPod(Outcome.REFUSED, cause.reason(), reply.message()));
      case UNKNOWN -> {
        mayExist = true;
        doubtEnds = settledAt;
      }
      case PASSING -> {}
    }
    return nameWasTaken || failure != null
        ? Optional.empty()
        : Optional.of(new NotCreated(cause.reason(), Observations.cut(reply.message())));
  }

  /** A read found no Pod of this name. Returns whether a create had just found one. */
  boolean foundNone() {
    boolean taken = nameWasTaken;
    if (taken && mayExist) {
      // The Pod that had the name a moment ago may have been ours, and may have run.
      fail(Observations.lost());
    }
    nameWasTaken = false;
    return taken;
  }

  /** A read found the name in use by some other Pod. Returns what to report while waiting. */
  Optional<NotCreated> foundOther(PodView other) {
    nameWasTaken = false;
    doubtEnds = null;
    String message = "a Pod that is not this task's already has the name " + other.path();
    if (task == null) {
      return Optional.empty();
    }
    if (other.grace() >= 0 || other.held()) {
      return Optional.of(new NotCreated("NameTaken", message));
    }
    fail(Observations.withoutPod(Outcome.FAILED, "NameTaken", message));
    return Optional.empty();
  }

  /** When a last read must be made before saying that there is no Pod, if one must. */
  Optional<Long> doubtEnds() {
    return Optional.ofNullable(doubtEnds);
  }

  void readBegins(long now) {
    if (doubtEnds != null && now - doubtEnds >= 0) {
      doubtEnds = null;
    }
  }

  Ended end() {
    return failure == null ? Observations.stoppedWithoutPod() : failure;
  }
}
