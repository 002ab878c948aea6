package dev.detent.cron;

import static java.util.Objects.requireNonNull;

/** A refused expression or time zone. The message is the bare cause, for a caller to place. */
public final class ScheduleException extends Exception {
  /** Enough to recognise the text, and short enough for one line of an event. */
  private static final int MAX_QUOTED = 80;

  ScheduleException(String cause) {
    super(cause);
  }

  /** Never null, unlike that of any exception. */
  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  /** A user's text in quotes, cut short and with nothing in it that a terminal would act on. */
  static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return '"' + shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "\uFFFD") + '"';
  }
}
