package dev.detent.cli.service;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Lets a library say the same thing once a minute: without a broker, each client says it many times
 * a second.
 */
final class Repeats extends Filter<ILoggingEvent> {
  private static final Duration QUIET = Duration.ofMinutes(1);
  private static final int REMEMBERED = 1000;

  /** What tells one client or one attempt from the next. */
  private static final Pattern PARTICULARS = Pattern.compile("^\\[[^\\]]*\\] |-?\\d+");

  /**
   * A feature that Detent does not use, and echoes of the line that says a cache is rebuilt after a
   * crash.
   */
  private static final Pattern ROUTINE =
      Pattern.compile(
          "not enabled for the GlobalThread|Failed to register startup state stores|Encounter corrupted task|Detected the states of tasks|TaskCorruptedException");

  private final Map<String, Long> lastSaid = new HashMap<>();

  @Override
  public synchronized FilterReply decide(ILoggingEvent event) {
    // Detent's own messages differ by JobConfig; a library's are alike whatever their arguments.
    String gist =
        event.getLoggerName().startsWith(Logging.OURS)
            ? event.getFormattedMessage()
            : PARTICULARS.matcher(String.valueOf(event.getMessage())).replaceAll("");
    if (ROUTINE.matcher(gist).find() || isQuickRetry(event)) {
      return FilterReply.DENY;
    }
    Long last = lastSaid.get(gist);
    if (last != null && Math.abs(event.getTimeStamp() - last) < QUIET.toMillis()) {
      return FilterReply.DENY;
    }
    if (lastSaid.size() >= REMEMBERED) {
      lastSaid.clear();
    }
    lastSaid.put(gist, event.getTimeStamp());
    return FilterReply.NEUTRAL;
  }

  /**
   * A transaction that begins before the last has ended is told to wait, and so are the batches
   * behind it.
   */
  private static boolean isQuickRetry(ILoggingEvent event) {
    String message = event.getLoggerName().endsWith(".Sender") ? event.getFormattedMessage() : "";
    return message.contains("retrying")
        && (message.contains("CONCURRENT_TRANSACTIONS")
            || message.contains("OUT_OF_ORDER_SEQUENCE_NUMBER"));
  }
}
