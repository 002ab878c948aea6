package dev.detent.cli;

import static java.util.Objects.requireNonNullElse;

import dev.detent.cli.client.ApplyCommand;
import dev.detent.cli.client.BackfillCommand;
import dev.detent.cli.client.DeleteCommand;
import dev.detent.cli.client.DescribeCommand;
import dev.detent.cli.client.EventsCommand;
import dev.detent.cli.client.GetCommand;
import dev.detent.cli.client.KillCommand;
import dev.detent.cli.client.LogsCommand;
import dev.detent.cli.client.PauseCommand;
import dev.detent.cli.client.ResumeCommand;
import dev.detent.cli.client.RunCommand;
import dev.detent.cli.offline.CompletionCommand;
import dev.detent.cli.offline.ConvertCommand;
import dev.detent.cli.offline.NextCommand;
import dev.detent.cli.offline.ValidateCommand;
import dev.detent.cli.service.DevCommand;
import dev.detent.cli.service.ExecutorCommand;
import dev.detent.cli.service.SchedulerCommand;
import dev.detent.cli.terminal.BaseCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;

/** The top of the command tree. */
@CommandLine.Command(
    name = "detent",
    description = "A cron scheduler that keeps its state in Kafka and runs Kubernetes Pods.",
    footer = {
      "  detent dev -f examples/hello.yaml",
      "  detent get jobconfigs",
      "  kubectl get cronjobs -A -o yaml | detent validate -f -",
      "",
      "Exit codes: 0 success, 1 a refusal or a failure, 2 wrong usage."
    })
final class Commands extends BaseCommand {
  static final List<String> NAMES =
      List.of(
          "dev",
          "scheduler",
          "executor",
          "apply",
          "get",
          "describe",
          "delete",
          "run",
          "kill",
          "pause",
          "resume",
          "backfill",
          "logs",
          "events",
          "validate",
          "convert",
          "next",
          "completion");

  /** Flags that kubectl's users put before the command, and that take a value. */
  private static final Set<String> LEADING =
      Set.of("-n", "--namespace", "-s", "--server", "--token", "--token-file");

  @CommandLine.Option(
      names = {"-V", "--version"},
      description = "Print the version.")
  boolean version;

  /** Holds only the command that is asked for, since reflecting on them all takes a while. */
  static CommandLine neededFor(List<String> args) {
    CommandLine top = new CommandLine(new Commands());
    String first = args.isEmpty() ? "" : args.get(0);
    boolean one = NAMES.contains(first) && !first.equals("completion");
    for (String name : one ? List.of(first) : NAMES) {
      top.addSubcommand(name, create(name));
    }
    return top;
  }

  /**
   * Reads {@code -n ops get jobs} as {@code get -n ops jobs}, and {@code help get} as {@code get
   * --help}.
   */
  static List<String> commandFirst(List<String> args) {
    List<String> moved = new ArrayList<>(args);
    if (!args.isEmpty() && Set.of("help", "version").contains(args.get(0))) {
      moved.add("--" + moved.remove(0));
      return moved;
    }
    int at = 0;
    while (at < args.size() && args.get(at).startsWith("-")) {
      at += LEADING.contains(args.get(at)) ? 2 : 1;
    }
    if (at < args.size() && NAMES.contains(args.get(at))) {
      moved.add(0, moved.remove(at));
    }
    return moved;
  }

  private static Object create(String name) {
    return switch (name) {
      case "dev" -> new DevCommand();
      case "scheduler" -> new SchedulerCommand();
      case "executor" -> new ExecutorCommand();
      case "apply" -> new ApplyCommand();
      case "get" -> new GetCommand();
      case "describe" -> new DescribeCommand();
      case "delete" -> new DeleteCommand();
      case "run" -> new RunCommand();
      case "kill" -> new KillCommand();
      case "pause" -> new PauseCommand();
      case "resume" -> new ResumeCommand();
      case "backfill" -> new BackfillCommand();
      case "logs" -> new LogsCommand();
      case "events" -> new EventsCommand();
      case "validate" -> new ValidateCommand();
      case "convert" -> new ConvertCommand();
      case "next" -> new NextCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  @Override
  public Integer call() {
    if (version) {
      out()
          .println(
              "detent "
                  + requireNonNullElse(
                      getClass().getPackage().getImplementationVersion(), "(not packaged)"));
      return ExitCode.OK;
    }
    spec().commandLine().usage(err());
    return ExitCode.USAGE;
  }
}
