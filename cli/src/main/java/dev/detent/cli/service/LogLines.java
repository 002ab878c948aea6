package dev.detent.cli.service;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.detent.cli.terminal.Printable;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** One line for each message. Only a fault in Detent itself is worth a stack trace. */
final class LogLines extends LayoutBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final boolean allTraces;

  LogLines(boolean allTraces) {
    this.allTraces = allTraces;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String logger = event.getLoggerName();
    String line =
        "%s %-5s %s: %s"
            .formatted(
                TIME.format(event.getInstant()),
                event.getLevel(),
                logger.substring(logger.lastIndexOf('.') + 1),
                event.getFormattedMessage());
    IThrowableProxy cause = event.getThrowableProxy();
    if (cause == null) {
      return Printable.line(line) + "\n";
    }
    if (allTraces || logger.startsWith(Logging.OURS)) {
      return Printable.line(line) + "\n" + ThrowableProxyUtil.asString(cause);
    }
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return Printable.line(line + " (" + cause.getClassName() + ": " + cause.getMessage() + ")")
        + "\n";
  }
}
