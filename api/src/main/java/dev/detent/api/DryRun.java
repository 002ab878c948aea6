package dev.detent.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.detent.api.model.ApplyReply;
import dev.detent.api.model.ApplyReply.Outcome;
import dev.detent.scheduler.Submission;
import dev.detent.schemas.Key;
import dev.detent.schemas.Refusal;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.message.Command;
import dev.detent.schemas.values.Options;
import dev.detent.schemas.write.ManifestWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what an apply would do, and writes nothing. */
final class DryRun {
  private final Partitions partitions;

  /** As they would be after the documents so far. */
  private final Map<Key, JobConfig> configs = new HashMap<>();

  private final Set<Key> jobs = new HashSet<>();

  private DryRun(Partitions partitions) {
    this.partitions = partitions;
  }

  static List<ApplyReply.Result> of(List<Applied> documents, Partitions partitions)
      throws InterruptedException {
    DryRun run = new DryRun(partitions);
    List<String> keys =
        documents.stream()
            .flatMap(document -> Stream.ofNullable(document.submission()))
            .map(submission -> submission.key().toString())
            .distinct()
            .toList();
    partitions.askFor(keys, new Query.Manifests(keys)).forEach(c -> run.configs.put(c.key(), c));
    List<ApplyReply.Result> results = new ArrayList<>();
    for (Applied document : documents) {
      if (document.submission() instanceof Submission.Apply apply) {
        results.add(run.jobConfig(document, apply.config()));
      } else if (document.submission() instanceof Submission.Order order) {
        results.add(run.job(document, order.key(), (Command.Run) order.command()));
      } else {
        results.add(document.decided().orElseThrow());
      }
    }
    return results;
  }

  private ApplyReply.Result jobConfig(Applied document, JobConfig config) {
    JobConfig before = configs.put(config.key(), config);
    if (before == null) {
      return document.result(Outcome.CREATED, null);
    }
    List<ApplyReply.Change> changes = new ArrayList<>();
    compare("", ManifestWriter.tree(before), ManifestWriter.tree(config), changes);
    return document.changing(changes);
  }

  /** Whether the concurrency policy would admit it depends on the moment, and is not judged. */
  private ApplyReply.Result job(Applied document, Key key, Command.Run run)
      throws InterruptedException {
    String name = requireNonNull(run.job());
    List<String> keys = List.of(key.toString());
    if (!jobs.add(new Key(key.namespace(), name))
        || !partitions.askFor(keys, new Query.JobUnder(keys, name)).isEmpty()) {
      return document.result(Outcome.UNCHANGED, null);
    }
    JobConfig config = configs.get(key);
    try {
      if (run.spec() == null) {
        if (config == null) {
          throw new Refusal("spec.configName", "there is no JobConfig " + key);
        }
        var unused = Options.resolve(config.spec().options(), run.optionValues(), Map.of());
      }
      return document.result(Outcome.CREATED, null);
    } catch (Refusal refusal) {
      return document.rejected(refusal.problems());
    }
  }

  private static void compare(
      String field,
      @Nullable JsonNode from,
      @Nullable JsonNode to,
      List<ApplyReply.Change> changes) {
    if (from != null && to != null && from.isObject() && to.isObject()) {
      Set<String> names = new LinkedHashSet<>();
      from.fieldNames().forEachRemaining(names::add);
      to.fieldNames().forEachRemaining(names::add);
      for (String name : names) {
        compare(field.isEmpty() ? name : field + "." + name, from.get(name), to.get(name), changes);
      }
    } else if (from != null && to != null && from.isArray() && to.isArray()) {
      for (int i = 0; i < Math.max(from.size(), to.size()); i++) {
        compare(field + "[" + i + "]", from.get(i), to.get(i), changes);
      }
    } else if (!String.valueOf(from).equals(String.valueOf(to))) {
      // As text, since a number can change its Java type on its way through a store.
      changes.add(new ApplyReply.Change(field, from, to));
    }
  }
}
