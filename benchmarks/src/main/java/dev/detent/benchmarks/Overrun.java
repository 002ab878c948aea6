package dev.detent.benchmarks;

import java.util.List;

/** A round, or the load before it, was not over in the time that it had. The attempt is void. */
final class Overrun extends BenchmarkException {
  private static final int MOST_SLACK = 4;

  /** A whole measurement from a fresh start, whose allowances of time are multiplied by slack. */
  interface Attempt {
    List<Result> run(int slack) throws Exception;
  }

  Overrun(String message) {
    super(message);
  }

  /** Starts afresh with twice the time after an overrun. The results say how often it had to. */
  static List<Result> retrying(Attempt attempt) throws Exception {
    int voided = 0;
    for (int slack = 1; ; slack *= 2) {
      try {
        List<Result> results = attempt.run(slack);
        for (Result result : voided > 0 ? results : List.<Result>of()) {
          result.with("voidAttempts", voided);
        }
        return results;
      } catch (Overrun e) {
        if (slack == MOST_SLACK) {
          throw e;
        }
        voided++;
        Progress.say("%s Starting afresh, with twice the time.".formatted(e.getMessage()));
      }
    }
  }
}
