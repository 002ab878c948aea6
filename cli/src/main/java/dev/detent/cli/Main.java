package dev.detent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Printable;
import dev.detent.schemas.Nearest;
import dev.detent.schemas.Texts;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code detent} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(
        run(
            List.of(args),
            System.getenv(),
            writer(FileDescriptor.out),
            writer(FileDescriptor.err)));
  }

  static int run(
      List<String> typed, Map<String, String> environment, PrintWriter out, PrintWriter err) {
    List<String> args = Commands.commandFirst(typed);
    Variables variables = new Variables(environment);
    CommandLine commands =
        parser(args, variables)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((wrong, ignored) -> wrongUsage(wrong, variables))
            .setExecutionExceptionHandler(
                (thrown, command, parsed) -> {
                  if (!(thrown instanceof Failure failure)) {
                    throw thrown;
                  }
                  out.flush();
                  failure.lines().forEach(line -> err.println(Printable.line(line)));
                  return ExitCode.SOFTWARE;
                });
    try {
      return commands.execute(args.toArray(String[]::new));
    } finally {
      out.flush();
      err.flush();
    }
  }

  static CommandLine parser(List<String> args, Variables variables) {
    return Commands.neededFor(args)
        // @daily is a schedule, not a file of arguments, and ${job.name} is the user's text.
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(32)
        .setDefaultValueProvider(variables);
  }

  private static int wrongUsage(ParameterException wrong, Variables variables) {
    CommandLine command = wrong.getCommandLine();
    PrintWriter err = command.getErr();
    if (wrong instanceof UnmatchedArgumentException unmatched
        && command.getParent() == null
        && !unmatched.isUnknownOption()) {
      String typed = unmatched.getUnmatched().get(0);
      err.println(
          "There is no command "
              + Texts.quote(typed)
              + "."
              + Nearest.of(typed, command.getSubcommands().keySet())
                  .map(name -> " Did you mean " + name + "?")
                  .orElse(""));
    } else {
      err.println(Printable.line(String.valueOf(wrong.getMessage())) + variables.blame(wrong));
    }
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  /** Unlike {@code System.out}, it is UTF-8 in any locale, and can tell that a pipe has closed. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
  }
}
