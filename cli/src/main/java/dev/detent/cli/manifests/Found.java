package dev.detent.cli.manifests;

import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.manifest.JobRequest;
import dev.detent.schemas.manifest.Manifest;
import dev.detent.schemas.read.Document;
import dev.detent.schemas.read.Reading;
import java.util.List;
import java.util.Optional;

/** One document of the user's files, and what it turned out to be. */
public record Found(String file, Document document, Reading reading) {
  /** Gives {@code file:line} of the document's start. */
  public String place() {
    return file + ":" + Math.max(1, document.lineOf(""));
  }

  /** Gives {@code file:line: level: field: cause}, which editors can follow. */
  public String describe(String level, Problem problem) {
    int line = problem.line() != null ? problem.line() : document.lineOf(problem.field());
    return file
        + (line > 0 ? ":" + line : "")
        + ": "
        + level
        + ": "
        + problem
        + name().map(name -> " [" + name + "]").orElse("");
  }

  /** Gives {@code namespace/name}, when the document has them. */
  public Optional<String> name() {
    if (reading instanceof Reading.Invalid invalid) {
      return Optional.ofNullable(invalid.key()).map(Key::toString);
    }
    return manifest().map(Found::nameOf);
  }

  /** Present when the document is valid. */
  public Optional<Manifest> manifest() {
    return reading instanceof Reading.Valid valid
        ? Optional.of(valid.manifest())
        : Optional.empty();
  }

  public List<Problem> problems() {
    return reading instanceof Reading.Invalid invalid ? invalid.problems() : List.of();
  }

  public List<Problem> warnings() {
    if (reading instanceof Reading.Invalid invalid) {
      return invalid.warnings();
    }
    return reading instanceof Reading.Valid valid ? valid.warnings() : List.of();
  }

  private static String nameOf(Manifest manifest) {
    if (manifest instanceof JobConfig config) {
      return config.key().toString();
    }
    JobRequest.Metadata job = ((JobRequest) manifest).metadata();
    return job.namespace() + "/" + (job.name() != null ? job.name() : job.generateName());
  }
}
