package dev.detent.kafka;

import java.time.Duration;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Turns a failure to use Kafka into one sentence, which quotes no secret. */
final class KafkaFailures {
  private KafkaFailures() {}

  static StartupException explain(KafkaSettings settings, Duration waited, Exception failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
      cause = cause.getCause();
    }
    String kafka = "Kafka at " + settings.bootstrapServers();
    String detail = String.valueOf(cause.getMessage()).replaceAll("\\.$", "");
    if (cause instanceof TimeoutException) {
      return new StartupException(
          "Cannot reach %s: no broker answered within %d seconds."
              .formatted(kafka, waited.toSeconds()),
          failure);
    }
    if (cause instanceof IllegalArgumentException && detail.endsWith("in JAAS config")) {
      // Kafka's message quotes the word that it stopped at, which is often part of the password.
      return new StartupException(
          "Cannot read sasl.jaas.config: write it as MODULE required name=\"value\" ...;");
    }
    if (cause instanceof AuthenticationException || cause instanceof AuthorizationException) {
      return new StartupException("%s refused this client: %s.".formatted(kafka, detail), failure);
    }
    return new StartupException("Cannot use %s: %s.".formatted(kafka, detail), failure);
  }
}
