package dev.detent.api;

import dev.detent.scheduler.Scheduler;
import dev.detent.scheduler.Submission;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.Event;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Hands changes to the scheduler, and waits for its answers. */
final class Changes {
  // Outlasts the takeover from an instance that was killed.
  static final Duration PATIENCE = Duration.ofSeconds(20);

  static final String UNANSWERED =
      "no scheduler answered within %d s; the change was sent to Kafka, and may yet be taken"
          .formatted(PATIENCE.toSeconds());

  private final Service<Scheduler> scheduler;

  Changes(Service<Scheduler> scheduler) {
    this.scheduler = scheduler;
  }

  /**
   * An answer for each, empty where none came. Manifests and commands go by different topics, with
   * no order between them, so one waits for an earlier change of the other sort to the same key.
   */
  List<Optional<Event.Answer>> submit(List<Submission> changes) throws InterruptedException {
    List<Optional<Event.Answer>> answers = new ArrayList<>();
    Map<Key, Boolean> isCommand = new HashMap<>();
    for (int i = 0; i < changes.size(); i++) {
      Submission change = changes.get(i);
      boolean command = change instanceof Submission.Order;
      if (isCommand.getOrDefault(change.key(), command) != command) {
        answers.addAll(send(changes.subList(answers.size(), i)));
        isCommand.clear();
        if (answers.contains(Optional.<Event.Answer>empty())) {
          throw new Failure(504, UNANSWERED + "; the documents that follow it were not sent");
        }
      }
      isCommand.put(change.key(), command);
    }
    answers.addAll(send(changes.subList(answers.size(), changes.size())));
    return answers;
  }

  private List<Optional<Event.Answer>> send(List<Submission> changes) throws InterruptedException {
    try {
      return changes.isEmpty()
          ? List.of()
          : scheduler.get().submissions().submit(changes, PATIENCE);
    } catch (IOException e) {
      throw new Failure(503, String.valueOf(e.getMessage()));
    }
  }
}
