package dev.detent.schemas.manifest;

import dev.detent.schemas.Key;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What to run, and when. */
public record JobConfig(Metadata metadata, Spec spec) implements Manifest {
  /** Leaves room in a 63-character Job name for a dash and the slot in Unix seconds. */
  public static final int MAX_NAME = 52;

  public record Metadata(
      String name, String namespace, Map<String, String> labels, Map<String, String> annotations) {}

  /**
   * What a JobConfig says.
   *
   * @param schedule absent when the JobConfig runs only on request
   */
  public record Spec(
      @Nullable ScheduleSpec schedule,
      Concurrency concurrency,
      List<Option> options,
      HistoryLimits history,
      JobSpec job) {}

  public Key key() {
    return new Key(metadata.namespace(), metadata.name());
  }
}
