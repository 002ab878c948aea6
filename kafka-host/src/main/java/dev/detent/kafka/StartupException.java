package dev.detent.kafka;

/** A service cannot start or go on. The message is one plain sentence, meant for its operator. */
public final class StartupException extends Exception {
  public StartupException(String message) {
    super(message);
  }

  public StartupException(String message, Throwable cause) {
    super(message, cause);
  }
}
