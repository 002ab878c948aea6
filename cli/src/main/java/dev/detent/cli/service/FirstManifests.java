package dev.detent.cli.service;

import dev.detent.cli.manifests.FileFlags;
import dev.detent.cli.manifests.Report;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.scheduler.Submission;
import dev.detent.scheduler.Submissions;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.read.JobRequests;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What {@code dev -f} applies. It is read before anything starts, so that a fault shows at once.
 */
record FirstManifests(List<Submission> configs, List<Submission> runs) {
  private static final int BATCH = 1000;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  static FirstManifests read(FileFlags files, @Nullable String namespace, PrintWriter err)
      throws Failure {
    FirstManifests first = new FirstManifests(new ArrayList<>(), new ArrayList<>());
    Report report = new Report(err);
    if (!files.isEmpty()) {
      files.read(
          namespace,
          found -> {
            report.read(found);
            found.manifest().ifPresent(first::add);
          });
    }
    if (report.refused() > 0) {
      throw new Failure(
          Printable.count(report.refused(), "manifest") + " refused, so nothing was started.");
    }
    return first;
  }

  private void add(Manifest manifest) {
    if (manifest instanceof JobRequest request) {
      JobRequests.KeyedRun run = JobRequests.toRun(request, UUID.randomUUID().toString());
      runs.add(new Submission.Order(run.key(), run.run()));
    } else {
      configs.add(new Submission.Apply((JobConfig) manifest));
    }
  }

  /** JobConfigs go first, since a Job may name one. The answers show among the events. */
  void submit(Submissions submissions) throws Failure, InterruptedException {
    try {
      for (List<Submission> changes : List.of(configs, runs)) {
        for (int from = 0; from < changes.size(); from += BATCH) {
          submissions.submit(
              changes.subList(from, Math.min(changes.size(), from + BATCH)), PATIENCE);
        }
      }
    } catch (IOException e) {
      throw new Failure("Cannot apply the manifests", e);
    }
  }
}
