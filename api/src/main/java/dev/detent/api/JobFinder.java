package dev.detent.api;

import dev.detent.schemas.Key;
import java.util.List;

/** Finds a Job by its name alone, which does not always say whose it is. */
final class JobFinder {
  private final Partitions partitions;

  JobFinder(Partitions partitions) {
    this.partitions = partitions;
  }

  /** The Job that a request's path names, under its {@code jobConfig} parameter if it has one. */
  Query.Found find(Call call) throws InterruptedException {
    Key job = call.key();
    String jobConfig = call.text("jobConfig");
    List<String> keys =
        jobConfig != null ? List.of(job.namespace() + "/" + jobConfig) : suggestedBy(job);
    List<Query.Found> found = partitions.askFor(keys, new Query.JobUnder(keys, job.name()));
    if (found.isEmpty() && jobConfig == null) {
      found = partitions.askAll(new Query.JobAnywhere(job));
    }
    if (found.size() > 1) {
      throw new Failure(
          409,
          "each of %s has a Job %s; say which with jobConfig"
              .formatted(
                  found.stream().map(f -> f.job().key().name()).sorted().toList(), job.name()));
    }
    if (found.isEmpty()) {
      throw new Failure(404, "there is no Job " + job);
    }
    return found.get(0);
  }

  /** A Job of its own is its own key, and a generated name is its JobConfig's and a suffix. */
  private static List<String> suggestedBy(Key job) {
    String key = job.toString();
    return job.name().contains("-")
        ? List.of(key, key.substring(0, key.lastIndexOf('-')))
        : List.of(key);
  }
}
