package dev.detent.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.Api;
import dev.detent.api.model.ApplyReply;
import dev.detent.cli.manifests.Found;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.Json;
import dev.detent.schemas.Key;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import dev.detent.schemas.write.ManifestWriter;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The documents of one request to apply. */
final class Batch {
  // Enough to spread a commit's cost, and few enough for progress to show every second or so.
  private static final int DOCUMENTS = 500;

  // So that one more document of this size still fits a request.
  private static final int BYTES = Api.MAX_BODY_BYTES / 3;

  private record Entry(Found found, boolean sent) {}

  private final @Nullable String namespace;
  private final boolean dryRun;
  private final List<Entry> entries = new ArrayList<>();
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();

  Batch(@Nullable String namespace, boolean dryRun) {
    this.namespace = namespace;
    this.dryRun = dryRun;
  }

  void add(Found found) {
    Optional<byte[]> json =
        treeToSend(found)
            .map(Json::bytes)
            .filter(bytes -> found.manifest().isPresent() || bytes.length <= BYTES);
    entries.add(new Entry(found, json.isPresent()));
    json.ifPresent(
        bytes -> {
          body.write(body.size() == 0 ? '[' : ',');
          body.writeBytes(bytes);
        });
  }

  boolean isFull() {
    return entries.size() >= DOCUMENTS || body.size() >= BYTES;
  }

  /** Hands over a result for each document, in order, and leaves the batch empty. */
  void send(Client client, BiConsumer<Found, ApplyReply.Result> results) throws Failure {
    Iterator<ApplyReply.Result> answers = post(client).iterator();
    for (Entry entry : entries) {
      ApplyReply.Result answer = entry.sent() ? answers.next() : null;
      results.accept(
          entry.found(),
          answer == null || entry.found().manifest().isEmpty() ? refusal(entry.found()) : answer);
    }
    entries.clear();
    body.reset();
  }

  private List<ApplyReply.Result> post(Client client) throws Failure {
    if (body.size() == 0) {
      return List.of();
    }
    body.write(']');
    Route route =
        Route.of("apply")
            .with("namespace", namespace)
            .with("dryRun", dryRun)
            .with("id", UUID.randomUUID());
    List<ApplyReply.Result> results =
        client.post(route, body.toByteArray(), ApplyReply.class).results();
    if (results.size() != entries.stream().filter(Entry::sent).count()) {
      throw new Failure("The server did not answer for each manifest; check --server.");
    }
    return results;
  }

  /** An invalid document is sent too, so that its rejection becomes an event. */
  private Optional<JsonNode> treeToSend(Found found) {
    if (found.manifest().isPresent()) {
      return found.manifest().map(ManifestWriter::tree);
    }
    // A fault of the text alone, such as a duplicate key, is gone from the tree: the server would
    // accept it.
    JsonNode tree = found.document().tree();
    return found.name().isPresent()
            && ManifestReader.read(Document.of(tree), namespace) instanceof Reading.Invalid
        ? Optional.of(tree)
        : Optional.empty();
  }

  private static ApplyReply.Result refusal(Found found) {
    Optional<Key> key = found.name().flatMap(Key::parse);
    return new ApplyReply.Result(
        ApplyReply.Outcome.REJECTED,
        null,
        key.map(Key::namespace).orElse(null),
        key.map(Key::name).orElse(null),
        null,
        null,
        found.problems(),
        found.warnings(),
        List.of());
  }
}
