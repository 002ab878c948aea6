package dev.detent.cli.terminal;

import static java.util.Objects.requireNonNull;

import dev.detent.schemas.Texts;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** What every command has: its two streams, and help that ends in examples. */
@CommandLine.Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    descriptionHeading = "%n",
    parameterListHeading = "%n",
    optionListHeading = "%nFlags:%n",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n")
public abstract class BaseCommand implements Callable<Integer> {
  @CommandLine.Spec private @Nullable CommandSpec spec;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = Integer.MAX_VALUE,
      description = "Print this help.")
  boolean help;

  protected final CommandSpec spec() {
    return requireNonNull(spec);
  }

  /** For results. */
  protected final PrintWriter out() {
    return spec().commandLine().getOut();
  }

  /** For messages. */
  protected final PrintWriter err() {
    return spec().commandLine().getErr();
  }

  /** To be thrown, for exit code 2. */
  protected final ParameterException wrongUsage(String message) {
    return new ParameterException(spec().commandLine(), message);
  }

  protected final int within(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw wrongUsage("%s must be from %d to %d, not %d.".formatted(flag, least, most, value));
    }
    return value;
  }

  protected final Instant time(String flag, String text, ZoneId zone, Times.Edge edge) {
    return Times.parse(text, zone, edge)
        .orElseThrow(
            () ->
                wrongUsage(
                    "%s: %s is not a time such as 2027-01-31T09:00:00Z, nor a date such as 2027-01-31."
                        .formatted(flag, Texts.quote(text))));
  }
}
