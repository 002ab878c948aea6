package dev.detent.api;

import static java.util.Objects.requireNonNullElse;

import dev.detent.api.model.Api;
import dev.detent.api.model.ApplyReply;
import dev.detent.api.model.ApplyReply.Outcome;
import dev.detent.schemas.message.Event;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.Documents;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Takes manifests of any supported kind, and says what became of each. */
final class ApplyRoute {
  // Leaves room in a command's id for the document's number.
  private static final int MAX_ID = 100;

  private final Changes changes;
  private final Partitions partitions;

  ApplyRoute(Changes changes, Partitions partitions) {
    this.changes = changes;
    this.partitions = partitions;
  }

  void addTo(Routes routes) {
    routes.post(Api.ROOT + "/apply", this::apply);
  }

  private void apply(Call call) throws IOException, InterruptedException {
    call.allowOnly("namespace", "dryRun", "id");
    boolean dryRun = call.flag("dryRun");
    List<Applied> documents = read(call);
    call.reply(
        new ApplyReply(dryRun ? DryRun.of(documents, partitions) : submit(documents), dryRun));
  }

  private static List<Applied> read(Call call) throws IOException {
    String namespace = call.namespace();
    String id = requireNonNullElse(call.text("id"), UUID.randomUUID().toString());
    if (id.length() > MAX_ID) {
      throw Failure.badInput("id", "is longer than " + MAX_ID + " characters");
    }
    List<Applied> applied = new ArrayList<>();
    Documents documents = Documents.read(new ByteArrayInputStream(call.body()));
    for (Document document = documents.next(); document != null; document = documents.next()) {
      if (applied.size() == Api.MAX_DOCUMENTS) {
        throw new Failure(413, "one request takes at most " + Api.MAX_DOCUMENTS + " documents");
      }
      applied.add(Applied.of(document, namespace, id + "/" + applied.size()));
    }
    if (applied.isEmpty()) {
      throw new Failure(400, "the body holds no document");
    }
    return applied;
  }

  private List<ApplyReply.Result> submit(List<Applied> documents) throws InterruptedException {
    Iterator<Optional<Event.Answer>> answers =
        changes
            .submit(documents.stream().flatMap(d -> Stream.ofNullable(d.submission())).toList())
            .iterator();
    List<ApplyReply.Result> results = new ArrayList<>();
    for (Applied document : documents) {
      Optional<Event.Answer> answer =
          document.submission() == null ? Optional.empty() : answers.next();
      results.add(
          document
              .decided()
              .or(() -> answer.map(document::answered))
              .orElseGet(() -> document.result(Outcome.UNANSWERED, Changes.UNANSWERED)));
    }
    return results;
  }
}
