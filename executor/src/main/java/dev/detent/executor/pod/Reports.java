package dev.detent.executor.pod;

import dev.detent.executor.task.Observation;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the executor how one task stands: only what is new, and nothing after its end. */
final class Reports {
  private final Wishes wishes;
  private final Consumer<Observation> host;
  private @Nullable Observation last;

  Reports(Wishes wishes, Consumer<Observation> host) {
    this.wishes = wishes;
    this.host = host;
  }

  boolean ended() {
    return last instanceof Observation.Ended;
  }

  void report(Observation observation) {
    if (wishes.follow && !ended() && isNews(observation)) {
      last = observation;
      host.accept(observation);
    }
  }

  /** For an executor that asks again. */
  void repeat() {
    if (last != null) {
      host.accept(last);
    }
  }

  void cleanedUp() {
    if (wishes.release) {
      host.accept(new Observation.Released());
    }
    if (wishes.remove) {
      host.accept(new Observation.Removed());
    }
  }

  /** A refusal's message varies from try to try, so only a new reason is news. */
  private boolean isNews(Observation observation) {
    if (observation instanceof Observation.NotCreated now
        && last instanceof Observation.NotCreated before) {
      return !now.reason().equals(before.reason());
    }
    return !observation.equals(last);
  }
}
