package dev.detent.executor.pod;

import dev.detent.executor.task.Observation;
import dev.detent.executor.task.Observation.Ended;
import dev.detent.executor.task.Observation.Outcome;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes and amends what the runtime reports. */
final class Observations {
  private Observations() {}

  /** The end of a task that has no Pod to tell of it. */
  static Ended withoutPod(Outcome outcome, String reason, String message) {
    return new Ended(outcome, null, Instant.now(), reason, cut(message), List.of(), Map.of(), null);
  }

  static Ended stoppedWithoutPod() {
    return withoutPod(Outcome.FAILED, "Stopped", "the task was stopped, and has no Pod");
  }

  static Ended lost() {
    return withoutPod(Outcome.FAILED, "Lost", "the Pod vanished before its outcome was seen");
  }

  /** A container that exits 0 on SIGTERM makes its Pod succeed, though its work is not done. */
  static Ended interrupted(Ended end, boolean byUs) {
    boolean disrupted = "True".equals(end.conditions().get(PodStatus.DISRUPTION));
    return new Ended(
        Outcome.FAILED,
        end.startedAt(),
        end.at(),
        disrupted ? end.reason() : byUs ? "Stopped" : "Deleted",
        disrupted || byUs ? end.message() : "the Pod was deleted before it finished",
        end.exitCodes(),
        end.conditions(),
        end.output());
  }

  static Ended withOutput(Ended end, @Nullable String output) {
    return new Ended(
        end.outcome(),
        end.startedAt(),
        end.at(),
        end.reason(),
        end.message(),
        end.exitCodes(),
        end.conditions(),
        output);
  }

  static String cut(String text) {
    int end = Math.min(text.length(), Observation.MAX_MESSAGE);
    boolean splitsPair = end < text.length() && Character.isLowSurrogate(text.charAt(end));
    return text.substring(0, splitsPair ? end - 1 : end);
  }
}
