package dev.detent.scheduler.store;

import dev.detent.scheduler.core.JobRef;
import dev.detent.scheduler.core.State;
import dev.detent.schemas.Json;
import dev.detent.schemas.Versioned;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.SkipReason;
import dev.detent.schemas.message.TaskStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A JobConfig's latest events, for answering questions without reading the events topic. Each kind
 * has a ring of its own, so that a thousand successes do not push out the one skip or failure.
 */
public final class Journal {
  /** How many events each ring has ever taken. */
  public record Position(long decisions, long jobs, long failedTasks, long otherTasks) {
    public static final Position START = new Position(0, 0, 0, 0);

    private long of(Ring ring) {
      return switch (ring) {
        case DECISIONS -> decisions;
        case JOBS -> jobs;
        case FAILED_TASKS -> failedTasks;
        case OTHER_TASKS -> otherTasks;
      };
    }

    private Position after(Ring ring) {
      return switch (ring) {
        case DECISIONS -> new Position(decisions + 1, jobs, failedTasks, otherTasks);
        case JOBS -> new Position(decisions, jobs + 1, failedTasks, otherTasks);
        case FAILED_TASKS -> new Position(decisions, jobs, failedTasks + 1, otherTasks);
        case OTHER_TASKS -> new Position(decisions, jobs, failedTasks, otherTasks + 1);
      };
    }

    private long total() {
      return decisions + jobs + failedTasks + otherTasks;
    }
  }

  /** The letters and sizes are part of the stored format. */
  private enum Ring {
    DECISIONS('d', 100),
    JOBS('j', 100),
    FAILED_TASKS('f', 50),
    OTHER_TASKS('t', 20);

    final char letter;
    final int size;

    Ring(char letter, int size) {
      this.letter = letter;
      this.size = size;
    }

    String keyAt(String key, long position) {
      return "E" + key + " " + letter + position % size;
    }
  }

  private record Line(long sequence, Event event) implements Versioned {}

  private final KeyValueStore<String, byte[]> store;

  Journal(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  public Position append(Position position, Event event) {
    if (event instanceof Event.Accepted accepted && accepted.change() == Event.Change.UNCHANGED) {
      // A deployment tool may re-apply every few minutes.
      return position;
    }
    if (event instanceof Event.Skipped skipped && extendLast(position, skipped)) {
      return position;
    }
    Ring ring = ringOf(event);
    store.put(
        ring.keyAt(event.key(), position.of(ring)), Json.bytes(new Line(position.total(), event)));
    return position.after(ring);
  }

  /**
   * The events, oldest first. A start is not written when it happens, which keeps a firing to one
   * store write: it is told again from the Job's end, or from its place among the active Jobs.
   */
  public List<Event> read(String key, HotState hot) {
    List<Line> lines = new ArrayList<>();
    for (String storeKey : keys(key, hot.journal())) {
      Line line = Records.parse(store.get(storeKey), Line.class);
      if (line != null) {
        lines.add(line);
        if (line.event() instanceof Event.Finished end && end.startedAt() != null) {
          lines.add(
              new Line(
                  -1,
                  new Event.Started(
                      key, end.startedAt(), end.job(), end.uid(), end.trigger(), end.slot())));
        }
      }
    }
    for (State.ActiveJob active : hot.state().active()) {
      JobRef job = active.job();
      lines.add(
          new Line(
              -1,
              new Event.Started(
                  key,
                  active.startedAt(),
                  job.name(key),
                  job.uid(hot.state().uid()),
                  job.trigger(),
                  job.slot())));
    }
    // Within one instant a start comes last: it follows from the end or the command beside it.
    lines.sort(
        Comparator.comparing((Line line) -> line.event().at())
            .thenComparing(line -> line.sequence() < 0)
            .thenComparingLong(
                line ->
                    line.event() instanceof Event.Started start
                        ? start.slot().getEpochSecond()
                        : line.sequence()));
    return lines.stream().map(Line::event).toList();
  }

  void drop(String key, Position position) {
    keys(key, position).forEach(storeKey -> store.put(storeKey, null));
  }

  /** Hours of slots skipped behind one Job are one line. */
  private boolean extendLast(Position position, Event.Skipped next) {
    if (position.decisions() == 0 || next.reason() != SkipReason.CONCURRENCY) {
      return false;
    }
    String storeKey = Ring.DECISIONS.keyAt(next.key(), position.decisions() - 1);
    Line line = Records.parse(store.get(storeKey), Line.class);
    if (line == null
        || line.sequence() + 1 != position.total()
        || !(line.event() instanceof Event.Skipped last)
        || !last.message().equals(next.message())) {
      return false;
    }
    Event both =
        new Event.Skipped(
            next.key(),
            next.at(),
            last.first(),
            next.last(),
            last.count() + next.count(),
            next.reason(),
            next.message());
    store.put(storeKey, Json.bytes(new Line(line.sequence(), both)));
    return true;
  }

  private static Ring ringOf(Event event) {
    if (event instanceof Event.TaskEnded ended) {
      return ended.task().phase() == TaskStatus.Phase.FAILED ? Ring.FAILED_TASKS : Ring.OTHER_TASKS;
    }
    boolean routine =
        event instanceof Event.Queued
            || (event instanceof Event.Finished end && end.result() == JobPhase.SUCCEEDED);
    return routine ? Ring.JOBS : Ring.DECISIONS;
  }

  private static List<String> keys(String key, Position position) {
    List<String> keys = new ArrayList<>();
    for (Ring ring : Ring.values()) {
      for (long i = 0; i < Math.min(position.of(ring), ring.size); i++) {
        keys.add(ring.keyAt(key, i));
      }
    }
    return keys;
  }
}
