package dev.detent.schemas;

import java.util.List;
import java.util.stream.Collectors;

/** Input that Detent will not take, with every reason found. */
public final class Refusal extends Exception {
  private final List<Problem> problems;

  public Refusal(List<Problem> problems) {
    super(problems.stream().map(Problem::toString).collect(Collectors.joining("; ")));
    this.problems = List.copyOf(problems);
  }

  public Refusal(String field, String cause) {
    this(List.of(new Problem(field, cause)));
  }

  public List<Problem> problems() {
    return problems;
  }
}
