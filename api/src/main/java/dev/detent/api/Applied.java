package dev.detent.api;

import dev.detent.api.model.ApplyReply;
import dev.detent.api.model.ApplyReply.Outcome;
import dev.detent.scheduler.Submission;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.JobRequests;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One document of an apply.
 *
 * @param submission absent when there is nothing to tell the scheduler
 */
record Applied(Reading reading, @Nullable String kind, @Nullable Submission submission) {
  /** The id is that of a Job with a generated name. */
  static Applied of(Document document, @Nullable String namespace, String id) {
    Reading reading = ManifestReader.read(document, namespace);
    if (reading instanceof Reading.Valid valid) {
      if (valid.manifest() instanceof JobRequest request) {
        JobRequests.KeyedRun run = JobRequests.toRun(request, id);
        return new Applied(reading, "Job", new Submission.Order(run.key(), run.run()));
      }
      return new Applied(reading, "JobConfig", new Submission.Apply((JobConfig) valid.manifest()));
    }
    if (reading instanceof Reading.Invalid invalid && invalid.key() != null) {
      return new Applied(
          reading,
          document.tree().path("kind").asText().equals("Job") ? "Job" : "JobConfig",
          new Submission.Invalid(invalid.key(), invalid.problems()));
    }
    return new Applied(reading, null, null);
  }

  /** The result of a document that reading alone decides; empty for a valid one. */
  Optional<ApplyReply.Result> decided() {
    if (reading instanceof Reading.Ignored ignored) {
      return Optional.of(result(Outcome.IGNORED, ignored.note()));
    }
    return reading instanceof Reading.Invalid invalid
        ? Optional.of(rejected(invalid.problems()))
        : Optional.empty();
  }

  ApplyReply.Result answered(Event.Answer answer) {
    if (answer instanceof Event.Accepted accepted) {
      Outcome outcome = Outcome.valueOf(accepted.change().name());
      return result(outcome, null, accepted.nextSlot(), List.of(), List.of());
    }
    if (answer instanceof Event.CommandAccepted run) {
      return result(run.repeated() ? Outcome.UNCHANGED : Outcome.CREATED, run.message());
    }
    return rejected(((Event.Rejected) answer).problems());
  }

  ApplyReply.Result rejected(List<Problem> problems) {
    return result(Outcome.REJECTED, null, null, problems, List.of());
  }

  ApplyReply.Result changing(List<ApplyReply.Change> changes) {
    Outcome outcome = changes.isEmpty() ? Outcome.UNCHANGED : Outcome.CONFIGURED;
    return result(outcome, null, null, List.of(), changes);
  }

  ApplyReply.Result result(Outcome outcome, @Nullable String message) {
    return result(outcome, message, null, List.of(), List.of());
  }

  private ApplyReply.Result result(
      Outcome outcome,
      @Nullable String message,
      @Nullable Instant nextSlot,
      List<Problem> problems,
      List<ApplyReply.Change> changes) {
    String namespace = submission == null ? null : submission.key().namespace();
    return new ApplyReply.Result(
        outcome, kind, namespace, name(), message, nextSlot, problems, warnings(), changes);
  }

  private @Nullable String name() {
    if (submission instanceof Submission.Order order
        && order.command() instanceof Command.Run run) {
      return run.job();
    }
    return submission == null ? null : submission.key().name();
  }

  private List<Problem> warnings() {
    if (reading instanceof Reading.Valid valid) {
      return valid.warnings();
    }
    return reading instanceof Reading.Invalid invalid ? invalid.warnings() : List.of();
  }
}
