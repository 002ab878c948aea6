package dev.detent.cli.manifests;

import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import dev.detent.schemas.manifest.JobConfig;
import dev.detent.schemas.read.ManifestReader;
import dev.detent.schemas.read.Reading;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells the user what is wrong with, or worth knowing about, each document. */
public final class Report {
  private final PrintWriter err;
  private final Map<Key, String> places = new HashMap<>();
  private boolean originalsSaid;
  private int refused;

  public Report(PrintWriter err) {
    this.err = err;
  }

  /** Prints what reading the document found. */
  public void read(Found found) {
    if (found.reading() instanceof Reading.Ignored ignored) {
      print(found.place() + ": note: " + ignored.note());
    }
    found.warnings().forEach(warning -> warn(found, warning));
    if (found.manifest().orElse(null) instanceof JobConfig config) {
      String earlier = places.put(config.key(), found.place());
      if (earlier != null) {
        warn(
            found,
            new Problem(
                "metadata.name", "this replaces the JobConfig of the same name at " + earlier));
      }
    }
    if (found.reading() instanceof Reading.Invalid invalid) {
      refuse(found, invalid.problems());
    }
  }

  public void warn(Found found, Problem warning) {
    if (!warning.cause().equals(ManifestReader.ORIGINALS_KEEP_FIRING)) {
      print(found.describe("warning", warning));
    } else if (!originalsSaid) {
      originalsSaid = true;
      print(found.file() + ": warning: " + warning.cause());
    }
  }

  public void refuse(Found found, List<Problem> problems) {
    refused++;
    problems.forEach(problem -> print(found.describe("error", problem)));
  }

  /** How many documents were refused. */
  public int refused() {
    return refused;
  }

  public int exitCode() {
    return refused == 0 ? 0 : 1;
  }

  private void print(String line) {
    err.println(Printable.line(line));
  }
}
