package dev.detent.cli.client;

import dev.detent.api.model.ApiError;
import dev.detent.api.model.Job;
import dev.detent.api.model.JobConfigDetail;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Key;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something that the user named.
 *
 * @param kind absent when it was not said
 */
record Target(@Nullable Kind kind, Key key) {
  /** Reads {@code [KIND/][NAMESPACE/]NAME}; empty when the text is not that. */
  static Optional<Target> parse(String text, @Nullable Kind kind, String namespace) {
    int slash = text.indexOf('/');
    Optional<Kind> prefix =
        slash < 0
            ? Optional.empty()
            : Kind.of(text.substring(0, slash)).filter(said -> kind == null || said == kind);
    String name = prefix.isPresent() ? text.substring(slash + 1) : text;
    return Key.parse(name.contains("/") ? name : namespace + "/" + name)
        .map(key -> new Target(prefix.orElse(kind), key));
  }

  /** The JobConfig of this name, unless a Job was asked for. */
  Optional<JobConfigDetail> jobConfig(Client client) throws Failure {
    return kind == Kind.JOB
        ? Optional.empty()
        : client.find(Route.jobConfig(key), JobConfigDetail.class);
  }

  /** The Job of this name, unless a JobConfig was asked for. */
  Optional<Job> job(Client client) throws Failure {
    return kind == Kind.JOBCONFIG ? Optional.empty() : client.find(Route.job(key), Job.class);
  }

  Refused notFound() {
    String what = kind == null ? "JobConfig or Job" : kind == Kind.JOB ? "Job" : "JobConfig";
    return new Refused(new ApiError(404, "there is no " + what + " " + key, List.of()));
  }
}
