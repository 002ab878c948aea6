package dev.detent.schemas.convert;

import dev.detent.schemas.Problem;
import java.util.ArrayList;
import java.util.List;

/** The faults and warnings of one document. */
final class Findings {
  /** More would not be read, and an answer must fit one record. */
  private static final int MAX_EACH = 100;

  private final List<Problem> problems = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();
  private int faults;

  void refuse(Problem problem) {
    faults++;
    add(problems, problem, "more faults follow");
  }

  void warn(Problem warning) {
    add(warnings, warning, "more warnings follow");
  }

  /** Lets a check of several fields together hold back when one of them was already refused. */
  int faults() {
    return faults;
  }

  boolean full() {
    return problems.size() > MAX_EACH;
  }

  List<Problem> problems() {
    return List.copyOf(problems);
  }

  List<Problem> warnings() {
    return List.copyOf(warnings);
  }

  private static void add(List<Problem> list, Problem problem, String overflow) {
    if (list.size() <= MAX_EACH) {
      list.add(list.size() < MAX_EACH ? problem : new Problem(problem.field(), overflow));
    }
  }
}
