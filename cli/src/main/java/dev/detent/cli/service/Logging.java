package dev.detent.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.filter.ThresholdFilter;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.FileSize;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where a service's log goes, and how much of it. */
final class Logging {
  static final String OURS = "dev.detent";

  private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final boolean verbose;

  /** Starts silent about libraries, so that a start that fails ends in one sentence. */
  Logging(boolean verbose) {
    this.verbose = verbose;
    context.reset();
    logger(Logger.ROOT_LOGGER_NAME).setLevel(verbose ? Level.INFO : Level.OFF);
    logger(OURS).setLevel(verbose ? Level.DEBUG : Level.INFO);
  }

  /** From now on, Kafka and the other libraries may warn. */
  void hearLibraries() {
    logger(Logger.ROOT_LOGGER_NAME).setLevel(verbose ? Level.INFO : Level.WARN);
  }

  void toStandardError() {
    attach(console(), Logger.ROOT_LOGGER_NAME);
  }

  /**
   * Everything goes to the file, which is at most 10 MB, with one older beside it. Detent's own
   * warnings are also shown.
   */
  void toFile(Path file) {
    RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
    appender.setContext(context);
    appender.setFile(file.toString());
    FixedWindowRollingPolicy older = new FixedWindowRollingPolicy();
    older.setContext(context);
    older.setParent(appender);
    older.setFileNamePattern(file.toString().replace("%", "\\%") + ".%i");
    older.setMaxIndex(1);
    older.start();
    SizeBasedTriggeringPolicy<ILoggingEvent> size = new SizeBasedTriggeringPolicy<>();
    size.setContext(context);
    size.setMaxFileSize(FileSize.valueOf("10MB"));
    size.start();
    appender.setRollingPolicy(older);
    appender.setTriggeringPolicy(size);
    attach(appender, Logger.ROOT_LOGGER_NAME);

    ConsoleAppender<ILoggingEvent> console = console();
    var warnings = new ThresholdFilter();
    warnings.setLevel("WARN");
    warnings.start();
    console.addFilter(warnings);
    attach(console, OURS);
    hearLibraries();
  }

  private static ConsoleAppender<ILoggingEvent> console() {
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setTarget("System.err");
    return console;
  }

  private void attach(OutputStreamAppender<ILoggingEvent> appender, String loggerName) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setLayout(new LogLines(verbose));
    encoder.setCharset(UTF_8);
    encoder.start();
    appender.setContext(context);
    appender.setEncoder(encoder);
    if (!verbose) {
      appender.addFilter(new Repeats());
    }
    appender.start();
    logger(loggerName).addAppender(appender);
  }

  private ch.qos.logback.classic.Logger logger(String name) {
    return context.getLogger(name);
  }
}
