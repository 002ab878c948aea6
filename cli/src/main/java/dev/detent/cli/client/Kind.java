package dev.detent.cli.client;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What a name on the command line stands for. */
enum Kind {
  JOBCONFIG,
  JOB;

  /** For shell completion. */
  static final class Words implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("jobconfigs", "jobs").iterator();
    }
  }

  static Optional<Kind> of(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "jobconfig", "jobconfigs", "jc" -> Optional.of(JOBCONFIG);
      case "job", "jobs" -> Optional.of(JOB);
      default -> Optional.empty();
    };
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
