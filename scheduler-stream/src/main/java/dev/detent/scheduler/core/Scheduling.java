package dev.detent.scheduler.core;

import dev.detent.schemas.message.Event;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scheduler's decisions for one JobConfig: {@code (state, input, now) -> (state, effects)}. */
public final class Scheduling {
  /**
   * The outcome of an input.
   *
   * @param state null when everything stored under the key is to go
   */
  public record Step(@Nullable State state, List<Effect> effects) {}

  private Scheduling() {}

  /**
   * Takes one input.
   *
   * @param state {@link State#fresh} for a key that has none
   */
  public static Step step(String key, State state, Stored stored, Input input, Instant now) {
    Turn turn = new Turn(key, state, stored, now);
    if (input instanceof Input.Wake) {
      Timekeeping.settle(turn);
      Admission.drain(turn);
      Retention.sweep(turn);
    } else if (input instanceof Input.Report report) {
      Outcomes.report(turn, report.status());
    } else if (input instanceof Input.Apply apply) {
      Edits.apply(turn, apply);
    } else if (input instanceof Input.Delete delete) {
      Edits.delete(turn, delete.request());
    } else if (input instanceof Input.Reject reject) {
      turn.emit(new Event.Rejected(key, now, reject.request(), reject.problems(), false));
    } else if (input instanceof Input.Obey obey) {
      Commands.obey(turn, obey);
    }
    Timekeeping.rewindIfFree(turn);
    Retention.lingerIfUnconfigured(turn);
    return turn.finish();
  }
}
