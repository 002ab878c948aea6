package dev.detent.executor.core;

import static java.util.Objects.requireNonNullElse;

import dev.detent.executor.task.TaskId;
import dev.detent.schemas.manifest.Parallelism;
import dev.detent.schemas.message.Invocation;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one task is told about itself, as variables and as environment. */
final class TaskValues {
  static final String JOB_COMPLETION_INDEX = "JOB_COMPLETION_INDEX";

  private static final String OPTION = "option.";

  /** A Job with a spec of its own has no JobConfig, and those variables are then empty. */
  private static final Invocation.Origin NO_JOB_CONFIG = new Invocation.Origin("", "", "", "");

  private final TaskId id;
  private final Invocation.Start start;
  private final Invocation.Origin origin;
  private final @Nullable String indexKey;
  private final Map<String, String> matrix = new TreeMap<>();

  TaskValues(TaskId id, Invocation.Start start) {
    this.id = id;
    this.start = start;
    origin = requireNonNullElse(start.jobConfig(), NO_JOB_CONFIG);
    Parallelism parallelism = start.spec().parallelism();
    indexKey =
        parallelism == null || parallelism.withKeys().isEmpty()
            ? null
            : parallelism.withKeys().get(id.index());
    if (parallelism != null) {
      // The keys are sorted, and the last one varies fastest.
      int rest = id.index();
      for (var axis : new TreeMap<>(parallelism.withMatrix()).descendingMap().entrySet()) {
        matrix.put(axis.getKey(), axis.getValue().get(rest % axis.getValue().size()));
        rest /= axis.getValue().size();
      }
    }
  }

  /** The value of a variable by its full name; null when it is none of ours. */
  @Nullable String variable(String name) {
    String given = start.substitutions().get(name);
    if (given != null) {
      return given;
    }
    if (name.startsWith(OPTION)) {
      return start.options().get(name.substring(OPTION.length()));
    }
    String axis = "task.index_matrix.";
    return switch (name) {
      case "jobconfig.name" -> origin.name();
      case "jobconfig.namespace" -> start.jobConfig() == null ? "" : start.namespace();
      case "jobconfig.uid" -> origin.uid();
      case "jobconfig.cron_schedule" -> origin.cronSchedule();
      case "jobconfig.cron_timezone" -> origin.cronTimezone();
      case "job.name" -> start.job();
      case "job.namespace", "task.namespace" -> start.namespace();
      case "job.uid" -> start.uid();
      case "job.type" -> start.trigger().jobType();
      case "job.max_attempts" -> Integer.toString(start.spec().maxAttempts());
      case "job.scheduled_time" -> slot();
      case "task.name" -> id.name();
      case "task.retry_index" -> Integer.toString(id.attempt());
      case "task.index_num" -> Integer.toString(id.index());
      case "task.index_key" -> indexKey;
      default -> name.startsWith(axis) ? matrix.get(name.substring(axis.length())) : null;
    };
  }

  /** A new map of the environment variables. They state facts, so no substitution changes them. */
  Map<String, String> environment() {
    Map<String, String> env = new LinkedHashMap<>();
    env.put("DETENT_JOB", start.job());
    env.put("DETENT_JOBCONFIG", origin.name());
    env.put("DETENT_TASK", id.name());
    env.put("DETENT_SLOT", slot());
    env.put("DETENT_ATTEMPT", Integer.toString(id.attempt()));
    env.put("DETENT_INDEX", Integer.toString(id.index()));
    if (indexKey != null) {
      env.put("DETENT_INDEX_KEY", indexKey);
    }
    matrix.forEach(
        (key, value) ->
            env.put("DETENT_MATRIX_" + key.toUpperCase(Locale.ROOT).replace('-', '_'), value));
    if (completionIndex()) {
      env.put(JOB_COMPLETION_INDEX, Integer.toString(id.index()));
    }
    return env;
  }

  boolean completionIndex() {
    Parallelism parallelism = start.spec().parallelism();
    return parallelism != null && parallelism.completionIndex();
  }

  /** Whole seconds, so that a script can parse the time of a manual run like any slot. */
  private String slot() {
    return start.slot().truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
