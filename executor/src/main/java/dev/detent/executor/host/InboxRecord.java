package dev.detent.executor.host;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.detent.executor.core.Action;
import dev.detent.executor.task.Observation;
import dev.detent.executor.task.TaskId;
import dev.detent.schemas.Versioned;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value of the executor's inbox topic, which stands in for an after-commit hook. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(InboxRecord.Hello.class),
  @JsonSubTypes.Type(InboxRecord.Intent.class),
  @JsonSubTypes.Type(InboxRecord.Seen.class)
})
sealed interface InboxRecord extends Versioned {
  /**
   * Says which incarnation sent a record to itself.
   *
   * @param sentNanos on its monotonic clock; absent if the transaction carried no offsets, so that
   *     its commit proves nothing about who owns the partition
   */
  record Stamp(String incarnation, @Nullable Long sentNanos) {}

  /** Once it is read back, all that the inbox held before it has been read. */
  record Hello(Stamp stamp) implements InboxRecord {}

  /** Orders, written in the transaction that holds the state behind them. */
  record Intent(Stamp stamp, List<Action.Order> orders) implements InboxRecord {}

  /** A runtime's observation, written outside any transaction. */
  record Seen(TaskId task, Observation observation) implements InboxRecord {}
}
