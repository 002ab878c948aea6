package dev.detent.cli.manifests;

import dev.detent.cli.terminal.BaseCommand;
import dev.detent.cli.terminal.Failure;
import dev.detent.schemas.read.Reading;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A command that goes through the user's manifests. */
public abstract class FilesCommand extends BaseCommand {
  @CommandLine.Mixin private final FileFlags files = new FileFlags();
  @CommandLine.Mixin private final NamespaceFlag namespace = new NamespaceFlag();

  /** Reports on each document, and then hands it over, unless it is of some other kind. */
  protected final void read(Report report, FileFlags.Visitor visitor) throws Failure {
    files.read(
        namespace.given(),
        found -> {
          report.read(found);
          if (!(found.reading() instanceof Reading.Ignored)) {
            visitor.visit(found);
          }
        });
  }

  /** The one that was asked for, if any. */
  protected final @Nullable String namespace() {
    return namespace.given();
  }

  protected abstract void run(Report report) throws Failure;

  @Override
  public final Integer call() throws Failure {
    if (files.isEmpty()) {
      throw wrongUsage("Name the manifests with -f FILE, -f FOLDER or -f - for standard input.");
    }
    Report report = new Report(err());
    run(report);
    return report.exitCode();
  }
}
