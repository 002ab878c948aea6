package dev.detent.executor.pod;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CreateFailureTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          409 | AlreadyExists | already exists                     | NAME_TAKEN
          409 | Conflict      | resourcequotas has been modified   | PASSING
          403 | Forbidden     | exceeded quota: q                  | PASSING
          403 | Forbidden     | status unknown for quota: q        | PASSING
          403 | Forbidden     | failed quota: q: must specify cpu  | PERMANENT
          403 | Forbidden     | User u cannot create resource pods | PASSING
          403 | Forbidden     | serviceaccount "default" not found | PASSING
          403 | Forbidden     | violates PodSecurity               | PERMANENT
          404 | NotFound      | namespaces n not found             | PERMANENT
          404 | ''            | a proxy has no route               | PASSING
          400 | BadRequest    | a webhook denied the request       | PERMANENT
          413 | ''            | too large                          | PERMANENT
          401 | Unauthorized  | Unauthorized                       | PASSING
          429 | ''            | Too many requests                  | PASSING
          500 | ''            | etcdserver: request is too large   | PERMANENT
          500 | ''            | resourceVersion should not be set  | PERMANENT
          500 | InternalError | failed calling webhook             | UNKNOWN
          504 | Timeout       | request did not complete           | UNKNOWN
          0   | ''            | connection reset                   | UNKNOWN
          -1  | ''            | connection refused                 | PASSING
          """)
  void eachKindOfReplyHasItsMeaning(
      int code, String reason, String message, CreateFailure.Kind kind) {
    JsonNode status = PodFixture.json("{}").put("reason", reason);

    assertThat(CreateFailure.of(new Reply(code, status, message, Duration.ZERO, List.of())).kind())
        .isEqualTo(kind);
  }
}
