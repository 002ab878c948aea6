package dev.detent.api;

import dev.detent.api.model.Condition;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.api.model.JobConfigStatus;
import dev.detent.scheduler.JobConfigSummary;
import dev.detent.scheduler.PartitionView;
import dev.detent.scheduler.core.JobRecord;
import dev.detent.scheduler.core.State;
import dev.detent.schemas.Key;
import dev.detent.schemas.message.TaskStatus;
import dev.detent.schemas.write.ManifestWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Turns what a partition stores into what the API promises, so that each can change alone. */
final class Shown {
  private Shown() {}

  static Optional<JobConfigStatus> status(PartitionView view, String key) {
    return view.summary(key).map(config -> status(config, Conditions.explain(view, key, config)));
  }

  static Optional<JobConfigDetail> detail(PartitionView view, String key) {
    return view.manifest(key)
        .map(ManifestWriter::tree)
        .flatMap(
            manifest ->
                status(view, key)
                    .map(status -> new JobConfigDetail(status, manifest, jobs(view, key))));
  }

  /** Without their tasks' output, which would make a list a hundred times the size. */
  static List<Job> jobs(PartitionView view, String key) {
    List<JobRecord> records = view.jobs(key);
    Optional<Map<String, String>> labels = records.isEmpty() ? Optional.empty() : view.labels(key);
    return records.stream()
        .map(job -> job(job, labels, job.tasks().stream().map(Shown::withoutOutput).toList()))
        .toList();
  }

  static Optional<Query.Found> job(PartitionView view, String key, String name) {
    return view.job(key, name)
        .map(job -> new Query.Found(job(job, view.labels(key), job.tasks()), job.executor()));
  }

  private static Job job(
      JobRecord job, Optional<Map<String, String>> configLabels, List<TaskStatus> tasks) {
    Key key = Key.parse(job.key()).orElseThrow();
    JobRecord.Request request = job.request();
    Map<String, String> labels = new TreeMap<>(configLabels.orElse(Map.of()));
    if (request != null) {
      labels.putAll(request.labels());
    }
    return new Job(
        key.namespace(),
        job.name(),
        job.uid(),
        configLabels.isPresent() || !key.name().equals(job.name()) ? key.name() : null,
        job.trigger(),
        job.slot(),
        job.phase(),
        job.startedAt(),
        job.finishedAt(),
        job.reason(),
        job.message(),
        job.progress(),
        labels,
        request == null ? Map.of() : request.options(),
        tasks);
  }

  private static TaskStatus withoutOutput(TaskStatus task) {
    return new TaskStatus(
        task.name(),
        task.index(),
        task.attempt(),
        task.phase(),
        task.createdAt(),
        task.startedAt(),
        task.endedAt(),
        task.exitCode(),
        task.reason(),
        task.message(),
        null);
  }

  private static JobConfigStatus status(
      JobConfigSummary config, Map<Condition, String> conditions) {
    State.Pause pause = config.paused();
    return new JobConfigStatus(
        config.namespace(),
        config.name(),
        config.uid(),
        config.labels(),
        config.schedule(),
        config.description(),
        config.concurrencyPolicy(),
        pause == null ? null : new JobConfigStatus.Pause(pause.since(), pause.note()),
        config.lastSlot(),
        config.nextSlot(),
        config.active(),
        config.queued(),
        config.recent().stream()
            .map(last -> new JobConfigStatus.Result(last.job(), last.result(), last.at()))
            .toList(),
        config.lastSuccessAt(),
        conditions);
  }
}
