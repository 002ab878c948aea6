package dev.detent.cli.client;

import dev.detent.api.model.ApiError;
import dev.detent.cli.terminal.Failure;
import java.util.List;

/** The server answered, with an error. */
final class Refused extends Failure {
  private final int status;

  Refused(ApiError error) {
    super(linesOf(error));
    this.status = error.status();
  }

  int status() {
    return status;
  }

  private static List<String> linesOf(ApiError error) {
    if (!error.problems().isEmpty()) {
      return error.problems().stream().map(problem -> "error: " + problem).toList();
    }
    return List.of(
        "error: "
            + error.cause()
            + (error.status() == 401 ? " (give --token, --token-file or DETENT_TOKEN)" : ""));
  }
}
