package dev.detent.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.detent.api.model.CommandReply;
import dev.detent.api.model.Job;
import dev.detent.scheduler.Submission;
import dev.detent.schemas.Json;
import dev.detent.schemas.Problem;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.read.CommandReader;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.Documents;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Deletes, runs, kills, pauses, resumes and backfills. */
final class CommandRoutes {
  private final Changes changes;
  private final JobFinder jobs;

  CommandRoutes(Changes changes, JobFinder jobs) {
    this.changes = changes;
    this.jobs = jobs;
  }

  void addTo(Routes routes) {
    for (String type : List.of("run", "kill", "pause", "resume", "backfill")) {
      routes.post(
          Routes.JOBCONFIG + "/" + type,
          call -> {
            call.allowOnly();
            submit(call, new Submission.Order(call.key(), command(call, Map.of("type", type))));
          });
    }
    routes.post(Routes.JOB + "/kill", this::killJob);
    routes.delete(
        Routes.JOBCONFIG,
        call -> {
          call.allowOnly();
          submit(call, new Submission.Delete(call.key()));
        });
    routes.delete(Routes.JOB, this::deleteJob);
  }

  private void killJob(Call call) throws IOException, InterruptedException {
    call.allowOnly("jobConfig");
    Command kill = command(call, Map.of("type", "kill", "job", call.key().name()));
    submit(call, new Submission.Order(jobs.find(call).job().key(), kill));
  }

  private void deleteJob(Call call) throws InterruptedException {
    call.allowOnly();
    Job job = jobs.find(call).job();
    if (job.jobConfig() != null) {
      throw new Failure(
          409,
          "%s belongs to the JobConfig %s, whose history limits remove it; it can be killed"
              .formatted(job.name(), job.jobConfig()));
    }
    submit(call, new Submission.Delete(job.key()));
  }

  /** Reads the body, to which the path adds some fields. */
  private static Command command(Call call, Map<String, String> fromPath) throws IOException {
    ObjectNode tree = onlyDocument(call.body());
    fromPath.forEach(
        (field, value) -> {
          if (tree.hasNonNull(field) && !tree.path(field).asText().equalsIgnoreCase(value)) {
            throw Failure.badInput(field, "disagrees with the path, which says " + value);
          }
          tree.put(field, value);
        });
    if (tree.has("spec")) {
      throw Failure.badInput("spec", "a Job with a spec of its own is applied as a manifest");
    }
    try {
      return CommandReader.read(Json.bytes(tree), UUID.randomUUID().toString());
    } catch (Refusal refusal) {
      // The lines are those of the rewritten body.
      throw new Failure(
          400, refusal.problems().stream().map(p -> new Problem(p.field(), p.cause())).toList());
    }
  }

  private static ObjectNode onlyDocument(byte[] body) throws IOException {
    Documents documents = Documents.read(new ByteArrayInputStream(body));
    Document document = documents.next();
    if (document == null) {
      return Json.MAPPER.createObjectNode();
    }
    if (!document.faults().isEmpty()) {
      throw new Failure(400, document.faults());
    }
    if (documents.next() != null) {
      throw Failure.badInput("", "the body holds more than one document");
    }
    return document.tree().deepCopy();
  }

  private void submit(Call call, Submission change) throws InterruptedException {
    Event.Answer answer =
        changes
            .submit(List.of(change))
            .get(0)
            .orElseThrow(() -> new Failure(504, Changes.UNANSWERED));
    if (answer instanceof Event.Rejected rejected) {
      throw new Failure(rejected.notFound() ? 404 : 422, rejected.problems());
    }
    call.reply(replyTo(answer));
  }

  private static CommandReply replyTo(Event.Answer answer) {
    if (answer instanceof Event.CommandAccepted done) {
      return new CommandReply(done.message(), done.jobs(), done.repeated(), null, done.warnings());
    }
    if (answer instanceof Event.Resumed resumed) {
      return new CommandReply("resumed", List.of(), false, resumed.nextSlot(), List.of());
    }
    String message = answer instanceof Event.Paused ? "paused" : "deleted";
    return new CommandReply(message, List.of(), false, null, List.of());
  }
}
