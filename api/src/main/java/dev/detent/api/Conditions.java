package dev.detent.api;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Condition;
import dev.detent.scheduler.JobConfigSummary;
import dev.detent.scheduler.PartitionView;
import dev.detent.scheduler.core.History;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.scheduler.core.State;
import dev.detent.schemas.Texts;
import dev.detent.schemas.manifest.Concurrency;
import dev.detent.schemas.message.JobPhase;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.message.Trigger;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out what is wrong with a JobConfig, and why. */
final class Conditions {
  // Longer than a takeover, or than a Pod usually takes to start, so that neither raises an alarm.
  private static final Duration LATE_AFTER = Duration.ofSeconds(30);

  private static final String TERMINAL_CODES = "\\e\\[[0-9;]*m";

  private Conditions() {}

  static Map<Condition, String> explain(PartitionView view, String key, JobConfigSummary config) {
    return explain(
        config, jobsIfBusy(view, key, config), name -> view.job(key, name), Instant.now());
  }

  /** Spares the reads that only an explanation needs. */
  static Set<Condition> of(PartitionView view, String key, JobConfigSummary config) {
    return explain(config, jobsIfBusy(view, key, config), name -> Optional.empty(), Instant.now())
        .keySet();
  }

  private static List<JobRecord> jobsIfBusy(
      PartitionView view, String key, JobConfigSummary config) {
    return config.active() + config.queued() > 0 ? view.jobs(key) : List.of();
  }

  static Map<Condition, String> explain(
      JobConfigSummary config,
      List<JobRecord> jobs,
      Function<String, Optional<JobRecord>> jobNamed,
      Instant now) {
    Map<Condition, String> conditions = new EnumMap<>(Condition.class);
    if (!config.recent().isEmpty()) {
      History.Result last = config.recent().get(config.recent().size() - 1);
      if (last.result() == JobPhase.FAILED) {
        conditions.put(
            Condition.FAILING,
            jobNamed.apply(last.job()).flatMap(Conditions::failure).orElse(last.job() + " failed"));
      }
    }
    lateness(config, jobs, now.minus(LATE_AFTER))
        .ifPresent(why -> conditions.put(Condition.LATE, why));
    if (config.active() > 0) {
      String active =
          config.active() == 1 ? "1 Job is active" : config.active() + " Jobs are active";
      conditions.put(
          Condition.RUNNING,
          active + (config.queued() > 0 ? ", " + config.queued() + " queued" : ""));
    }
    State.Pause pause = config.paused();
    if (isPaused(config)) {
      conditions.put(
          Condition.PAUSED,
          pause == null
              ? "disabled in its manifest"
              : requireNonNullElse(pause.note(), "paused on request"));
    }
    return conditions;
  }

  static boolean isPaused(JobConfigSummary config) {
    return config.paused() != null || (config.schedule() != null && config.schedule().disabled());
  }

  private static Optional<String> lateness(
      JobConfigSummary config, List<JobRecord> jobs, Instant overdue) {
    if (config.nextSlot() != null && config.nextSlot().isBefore(overdue)) {
      return Optional.of("the scheduler has not yet fired the slot " + config.nextSlot());
    }
    for (JobRecord job : jobs) {
      if (job.trigger() == Trigger.SCHEDULE && job.slot().isBefore(overdue)) {
        if (job.phase() == JobPhase.QUEUED) {
          return Optional.of(job.name() + " is waiting for an earlier Job to end");
        }
        if (job.phase() == JobPhase.PENDING) {
          String fallback =
              job.executor() == null ? "no executor has taken it" : "its task is pending";
          return Optional.of(job.name() + " is not running yet: " + why(job).orElse(fallback));
        }
      }
    }
    return skippedBehind(config, jobs)
        .map(job -> "slots are skipped while " + job.name() + " runs");
  }

  /** The Job that made {@code Forbid} skip the last slot, if it is still going. */
  private static Optional<JobRecord> skippedBehind(JobConfigSummary config, List<JobRecord> jobs) {
    Instant last = config.lastSlot();
    if (config.concurrencyPolicy() != Concurrency.Policy.FORBID
        || last == null
        || isPaused(config)
        || jobs.stream().anyMatch(job -> job.slot().equals(last))) {
      return Optional.empty();
    }
    return jobs.stream()
        .filter(job -> !job.phase().finished())
        .filter(job -> job.startedAt() != null && job.startedAt().isBefore(last))
        .findFirst();
  }

  /** Where a task's own exit failed the Job, its last words say more than the Job's message. */
  private static Optional<String> failure(JobRecord job) {
    return job.tasks().stream()
        .filter(task -> task.phase() == TaskStatus.Phase.FAILED && task.exitCode() != null)
        .filter(task -> "Error".equals(job.reason()) && "Error".equals(task.reason()))
        .max(Comparator.comparingInt(TaskStatus::attempt))
        .map(task -> "exit code " + task.exitCode() + lastWords(task.output()))
        .or(() -> why(job));
  }

  private static String lastWords(@Nullable String output) {
    String text = requireNonNullElse(output, "").replaceAll(TERMINAL_CODES, "").strip();
    String line = text.substring(text.lastIndexOf('\n') + 1).strip();
    return line.isEmpty() ? "" : ", after " + Texts.quote(line);
  }

  private static Optional<String> why(JobRecord job) {
    return Optional.ofNullable(job.message()).or(() -> Optional.ofNullable(job.reason()));
  }
}
