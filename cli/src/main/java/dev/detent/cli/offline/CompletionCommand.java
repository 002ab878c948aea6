package dev.detent.cli.offline;

import dev.detent.cli.terminal.BaseCommand;
import dev.detent.schemas.Texts;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;

/** {@code detent completion}. */
@CommandLine.Command(
    name = "completion",
    description = "Print a script that completes commands and flags in bash or zsh.",
    footer = {"  source <(detent completion bash)", "  source <(detent completion zsh)"})
public final class CompletionCommand extends BaseCommand {
  @CommandLine.Parameters(arity = "0..1", paramLabel = "SHELL", description = "bash or zsh.")
  String shell = "bash";

  @Override
  public Integer call() {
    if (!Set.of("bash", "zsh").contains(shell)) {
      throw wrongUsage("There is completion for bash and zsh, not for " + Texts.quote(shell) + ".");
    }
    // One script serves both: under zsh it turns on that shell's support for bash's completions.
    out().print(AutoComplete.bash("detent", spec().root().commandLine()));
    return 0;
  }
}
