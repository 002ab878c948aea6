package dev.detent.api;

import dev.detent.api.model.ApiError;
import dev.detent.schemas.Key;
import dev.detent.schemas.Problem;
import java.util.List;
import java.util.stream.Collectors;

/** Ends a request with an error reply. */
final class Failure extends RuntimeException {
  private final transient ApiError error;

  Failure(int status, String cause) {
    super(cause, null, false, false);
    this.error = new ApiError(status, cause, List.of());
  }

  Failure(int status, List<Problem> problems) {
    super(null, null, false, false);
    String cause = problems.stream().map(Problem::toString).collect(Collectors.joining("; "));
    this.error = new ApiError(status, cause, problems);
  }

  static Failure badInput(String field, String cause) {
    return new Failure(400, List.of(new Problem(field, cause)));
  }

  static Failure noJobConfig(Key key) {
    return new Failure(404, "there is no JobConfig " + key);
  }

  ApiError error() {
    return error;
  }
}
